target_sources(voraz_huffman_objects PRIVATE
  block_writer.cpp census.cpp code_lengths.cpp decoder.cpp descriptor.cpp encoder.cpp plan.cpp
  prefix_code.cpp shared_code.cpp)
