target_sources(voraz_cli PRIVATE json.cpp table.cpp)
