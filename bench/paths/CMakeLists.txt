voraz_require(Boost libboost-graph-dev)
find_path(LEMON_INCLUDE_DIR lemon/dijkstra.h)
find_library(LEMON_LIBRARY lemon)
if(NOT LEMON_INCLUDE_DIR OR NOT LEMON_LIBRARY)
  message(FATAL_ERROR "LEMON was not found. On Debian or Ubuntu, install it with:\n"
                      "  apt-get install liblemon-dev")
endif()

voraz_add_benchmark(bench_paths voraz::paths
                    boost_peer.cpp lemon_peer.cpp main.cpp routes.cpp scaling.cpp searches.cpp)
target_include_directories(bench_paths SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
target_link_libraries(bench_paths PRIVATE Boost::boost ${LEMON_LIBRARY})
