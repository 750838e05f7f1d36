target_sources(
  voraz_paths_objects
  PRIVATE arc_list.cpp attributes.cpp counts.cpp dict_list.cpp dimacs.cpp draft.cpp edge_columns.cpp
          edge_layout.cpp edge_list.cpp gml.cpp graph_file.cpp graphml.cpp headings.cpp
          matrix_market.cpp matrix_shape.cpp metis.cpp name_table.cpp node_link.cpp pairs.cpp
          pajek.cpp table_start.cpp tntp.cpp way_column.cpp weight_matrix.cpp)
