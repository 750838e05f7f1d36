target_sources(voraz_cli PRIVATE command_line.cpp help.cpp parse.cpp spelling.cpp)
