target_sources(voraz_huffman_objects PRIVATE crc32.cpp member.cpp reader.cpp)
