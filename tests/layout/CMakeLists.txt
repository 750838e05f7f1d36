voraz_add_test(layout_test voraz_huffman_internal gguf_test.cpp header_test.cpp npy_test.cpp
               safetensors_test.cpp)
