target_sources(voraz_huffman_objects PRIVATE element.cpp gguf.cpp header.cpp npy.cpp
                                             safetensors.cpp tensor_list.cpp)
