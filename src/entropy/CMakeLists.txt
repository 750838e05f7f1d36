target_sources(
  voraz_huffman_objects
  PRIVATE block_writer.cpp census.cpp checksum.cpp code_lengths.cpp decoder.cpp descriptor.cpp
          encoder.cpp prefix_code.cpp shared_code.cpp
          coders/bytes.cpp coders/few_symbols.cpp coders/flat.cpp coders/lanes.cpp coders/plan.cpp
          coders/streams.cpp
          transforms/arrangement.cpp transforms/array_plan.cpp transforms/differences.cpp
          transforms/floats.cpp transforms/masks.cpp transforms/numbers.cpp transforms/planes.cpp
          transforms/records.cpp transforms/sample.cpp)
