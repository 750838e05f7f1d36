target_sources(
  voraz_huffman_objects
  PRIVATE analysis.cpp build.cpp columns.cpp drawing.cpp grid.cpp grid_json.cpp lengths.cpp
          message.cpp prefix_code.cpp read.cpp tree.cpp weight.cpp)
