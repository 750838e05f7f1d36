target_sources(voraz_paths_objects PRIVATE
  batch.cpp dijkstra.cpp graph.cpp named_graph.cpp pair_search.cpp prepared_file.cpp router.cpp
  ties.cpp hierarchy/contraction.cpp
  read/dimacs.cpp read/draft.cpp read/edge_layout.cpp read/edge_list.cpp read/graph_file.cpp
  read/graphml.cpp read/headings.cpp read/matrix_market.cpp read/name_table.cpp read/pairs.cpp
  read/table_start.cpp read/weight_matrix.cpp)
