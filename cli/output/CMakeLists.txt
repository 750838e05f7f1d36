target_sources(voraz_cli PRIVATE table.cpp)
