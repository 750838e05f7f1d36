target_sources(voraz_huffman_objects PRIVATE block.cpp crc32.cpp member.cpp reader.cpp writer.cpp)
