voraz_require(ZLIB zlib1g-dev)
voraz_add_test(gzip_test voraz_huffman_internal reader_test.cpp writer_test.cpp)
target_link_libraries(gzip_test PRIVATE ZLIB::ZLIB)
