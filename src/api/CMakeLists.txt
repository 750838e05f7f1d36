target_sources(voraz_huffman_objects PRIVATE
  archive.cpp bare_block.cpp base.cpp c_api.cpp c_archive.cpp c_context.cpp catalogue.cpp
  compress.cpp container.cpp decompress.cpp packer.cpp recover.cpp release_1_0.cpp unpacker.cpp)
set_source_files_properties(c_api.cpp compress.cpp TARGET_DIRECTORY voraz_huffman_objects
                            PROPERTIES COMPILE_DEFINITIONS VORAZ_VERSION="${PROJECT_VERSION}")
