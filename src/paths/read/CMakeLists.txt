target_sources(
  voraz_paths_objects
  PRIVATE dimacs.cpp draft.cpp edge_layout.cpp edge_list.cpp graph_file.cpp graphml.cpp headings.cpp
          matrix_market.cpp name_table.cpp pairs.cpp table_start.cpp weight_matrix.cpp)
