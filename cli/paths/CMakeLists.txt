target_sources(voraz_cli PRIVATE arguments.cpp dot.cpp queries.cpp rows.cpp steps.cpp)
