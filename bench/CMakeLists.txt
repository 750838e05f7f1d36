# voraz_add_benchmark(NAME LIBRARY SOURCE...): one program that prints Markdown tables.
function(voraz_add_benchmark name library)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/bench ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE VORAZ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${library} fmt::fmt)
endfunction()

voraz_require(fmt libfmt-dev)
foreach(folder codec code paths)
  add_subdirectory(${folder})
endforeach()
