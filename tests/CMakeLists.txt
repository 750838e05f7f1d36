voraz_require(GTest libgtest-dev)
include(GoogleTest)

# voraz_add_test(NAME LIBRARY SOURCE...): one GoogleTest program.
function(voraz_add_test name library)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE VORAZ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Optimising the test macros takes far longer than running them.
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE ${library} GTest::gtest_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

foreach(folder system text code codec runs layout gzip paths)
  add_subdirectory(${folder})
endforeach()
