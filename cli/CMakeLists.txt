voraz_require(fmt libfmt-dev)

add_executable(voraz_cli main.cpp)
set_target_properties(voraz_cli PROPERTIES OUTPUT_NAME voraz)
target_include_directories(voraz_cli PRIVATE .)
target_link_libraries(voraz_cli PRIVATE voraz::huffman voraz::paths fmt::fmt
                                        ISAL::ISAL Threads::Threads)
voraz_enable_warnings(voraz_cli)

foreach(folder support options output codec code paths)
  add_subdirectory(${folder})
endforeach()
