target_sources(voraz_cli PRIVATE command.cpp report.cpp steps.cpp)
