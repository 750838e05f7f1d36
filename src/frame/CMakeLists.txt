target_sources(voraz_huffman_objects PRIVATE
  archive.cpp bare_block.cpp block.cpp c_api.cpp compress.cpp decompress.cpp errors.cpp
  index.cpp parser.cpp writer.cpp)
set_source_files_properties(c_api.cpp compress.cpp TARGET_DIRECTORY voraz_huffman_objects
                            PROPERTIES COMPILE_DEFINITIONS VORAZ_VERSION="${PROJECT_VERSION}")
