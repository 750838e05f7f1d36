target_sources(voraz_huffman_objects PRIVATE
  base_files.cpp base_matcher.cpp base_reader.cpp base_record.cpp block.cpp coder.cpp errors.cpp
  index.cpp indexed_reader.cpp parser.cpp probe.cpp salvage.cpp shards.cpp writer.cpp)
