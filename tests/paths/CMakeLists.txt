voraz_add_test(paths_test voraz_paths_internal search_test.cpp work_test.cpp
               prepared_file_test.cpp router_test.cpp ties_test.cpp)
voraz_add_test(graph_file_test voraz_paths_internal formats_test.cpp reader_test.cpp)
