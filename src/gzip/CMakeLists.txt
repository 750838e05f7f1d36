# Tables and graphs may be gzipped, so both libraries have the reader.
target_sources(voraz_text_objects PRIVATE crc32.cpp member.cpp reader.cpp)
target_sources(voraz_huffman_objects PRIVATE block.cpp writer.cpp)
