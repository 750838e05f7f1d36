# Only the static library exports huff0.
find_library(ZSTD_STATIC_LIBRARY libzstd.a)
if(NOT ZSTD_STATIC_LIBRARY)
  message(FATAL_ERROR "libzstd.a was not found. Install it with: apt-get install libzstd-dev")
endif()

voraz_add_benchmark(bench_codec voraz::huffman codecs.cpp huff0.cpp main.cpp)
target_link_libraries(bench_codec PRIVATE ${ZSTD_STATIC_LIBRARY})
