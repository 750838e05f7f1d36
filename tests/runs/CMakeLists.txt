voraz_add_test(runs_tests codec_test_support choice_test.cpp handmade_test.cpp quantised_test.cpp
               whimsical_test.cpp)
