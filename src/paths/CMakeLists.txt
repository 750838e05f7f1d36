target_sources(voraz_paths_objects PRIVATE
  batch.cpp dijkstra.cpp graph.cpp named_graph.cpp pair_search.cpp prepared_file.cpp router.cpp
  ties.cpp hierarchy/contraction.cpp)
add_subdirectory(read)
