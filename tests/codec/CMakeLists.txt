# Shared with the fuzzers.
add_library(codec_test_support STATIC avx512_model.cpp coding.cpp plain/codes.cpp plain/payload.cpp
            plain/transforms.cpp plain_decoder.cpp samples.cpp whimsical_encoder.cpp)
target_include_directories(codec_test_support PUBLIC ..)
target_link_libraries(codec_test_support PUBLIC voraz_huffman_internal)
target_compile_options(codec_test_support PRIVATE -O1)
set_source_files_properties(avx512_model.cpp PROPERTIES COMPILE_OPTIONS -Wno-psabi)

voraz_add_test(codec_tests codec_test_support archive_test.cpp block_test.cpp c_api_test.cpp
               damage_test.cpp fixture_test.cpp frame_test.cpp kernel_test.cpp size_test.cpp)
voraz_add_test(container_tests codec_test_support base_test.cpp recover_test.cpp
               release_1_0_test.cpp)
voraz_add_test(context_tests codec_test_support context_test.cpp)

add_executable(make_fixtures EXCLUDE_FROM_ALL make_fixtures.cpp)
target_compile_definitions(make_fixtures PRIVATE VORAZ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(make_fixtures PRIVATE codec_test_support)

# The linker may keep any copy of a shared inline function, so a kernel set must define none.
add_test(NAME Dispatch.KernelSetsKeepToTheirNamespaces
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_kernel_symbols.sh ${CMAKE_NM}
                 $<TARGET_FILE:voraz_huffman_internal>)
