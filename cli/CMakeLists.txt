voraz_require(CLI11 libcli11-dev)
voraz_require(fmt libfmt-dev)

add_executable(voraz_cli main.cpp cli11_bridge.cpp)
set_source_files_properties(cli11_bridge.cpp code/command.cpp paths/arguments.cpp
                            PROPERTIES COMPILE_OPTIONS -O0)
set_target_properties(voraz_cli PROPERTIES OUTPUT_NAME voraz)
target_include_directories(voraz_cli PRIVATE .)
target_link_libraries(voraz_cli PRIVATE voraz::huffman voraz::paths CLI11::CLI11 fmt::fmt
                                        Threads::Threads)
voraz_enable_warnings(voraz_cli)

foreach(folder support options output codec code paths)
  add_subdirectory(${folder})
endforeach()
