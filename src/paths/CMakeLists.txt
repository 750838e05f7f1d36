target_sources(voraz_paths_objects PRIVATE batch.cpp dijkstra.cpp graph.cpp pair_search.cpp)
