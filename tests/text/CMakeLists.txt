voraz_add_test(text_test voraz_huffman_internal input_test.cpp number_test.cpp rows_test.cpp)
