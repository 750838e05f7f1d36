target_sources(voraz_cli PRIVATE descriptor.cpp guard.cpp input_file.cpp output_file.cpp
                                 progress.cpp report.cpp signals.cpp standard_output.cpp)
