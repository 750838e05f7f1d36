voraz_add_test(paths_test voraz_paths_internal reader_test.cpp search_test.cpp work_test.cpp
               prepared_file_test.cpp router_test.cpp ties_test.cpp)
