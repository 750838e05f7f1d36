voraz_require(rapidcheck librapidcheck-dev)
voraz_add_test(code_test voraz_huffman_internal code_test.cpp property_test.cpp)
target_link_libraries(code_test PRIVATE rapidcheck)
