# Only the static library exports huff0.
find_library(ZSTD_STATIC_LIBRARY libzstd.a)
if(NOT ZSTD_STATIC_LIBRARY)
  message(FATAL_ERROR "libzstd.a was not found. Install it with: apt-get install libzstd-dev")
endif()

voraz_add_benchmark(bench_codec voraz::huffman
                    bytes.cpp codecs.cpp huff0.cpp inputs.cpp main.cpp measure.cpp numbers.cpp table.cpp)
target_link_libraries(bench_codec PRIVATE ${ZSTD_STATIC_LIBRARY} ${CMAKE_DL_LIBS})
