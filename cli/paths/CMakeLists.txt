target_sources(voraz_cli PRIVATE
  arguments.cpp batches.cpp dot.cpp files.cpp printer.cpp rows.cpp searches.cpp steps.cpp)
