target_sources(
  voraz_huffman_objects
  PRIVATE analysis.cpp build.cpp drawing.cpp lengths.cpp message.cpp natural.cpp prefix_code.cpp
          scale.cpp tree.cpp weight.cpp
          read/columns.cpp read/grid.cpp read/grid_json.cpp read/markup.cpp read/reshape.cpp
          read/symbol_rows.cpp read/table_file.cpp read/totals.cpp read/vocabulary.cpp)
