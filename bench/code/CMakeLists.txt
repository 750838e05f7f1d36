voraz_add_benchmark(bench_code voraz::huffman lengths.cpp)
