# Each folder adds its sources to one of three sets of objects. Both libraries carry a copy of
# the first, which reads files and text and runs threads, so that neither depends on the other.
foreach(part text huffman paths)
  add_library(voraz_${part}_objects OBJECT)
  target_include_directories(voraz_${part}_objects PRIVATE . ../include)
  target_link_libraries(voraz_${part}_objects PRIVATE ISAL::ISAL utf8proc::utf8proc
                                                      nlohmann_json::nlohmann_json)
  voraz_enable_warnings(voraz_${part}_objects)
endforeach()
target_link_libraries(voraz_paths_objects PRIVATE pugixml::pugixml)

foreach(folder system text table code kernels entropy layout gzip frame api paths)
  add_subdirectory(${folder})
endforeach()

foreach(part huffman paths)
  add_library(voraz_${part} $<TARGET_OBJECTS:voraz_${part}_objects>
                            $<TARGET_OBJECTS:voraz_text_objects>)
  add_library(voraz::${part} ALIAS voraz_${part})
  target_include_directories(voraz_${part} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(voraz_${part} PUBLIC cxx_std_20)
  target_link_libraries(voraz_${part} PRIVATE ISAL::ISAL utf8proc::utf8proc Threads::Threads)
  set_target_properties(voraz_${part} PROPERTIES EXPORT_NAME ${part} VERSION ${PROJECT_VERSION}
                                                 SOVERSION ${PROJECT_VERSION_MAJOR})
  if(BUILD_SHARED_LIBS)
    set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
    target_link_options(voraz_${part} PRIVATE LINKER:--version-script=${exports})
    set_target_properties(voraz_${part} PROPERTIES LINK_DEPENDS ${exports})
  endif()
endforeach()
target_link_libraries(voraz_paths PRIVATE pugixml::pugixml)

# Tests, fuzzers and benchmarks reach past the public API, which a shared library would hide.
foreach(part huffman paths)
  add_library(voraz_${part}_internal STATIC EXCLUDE_FROM_ALL
              $<TARGET_OBJECTS:voraz_${part}_objects> $<TARGET_OBJECTS:voraz_text_objects>)
  target_include_directories(voraz_${part}_internal PUBLIC . ../include)
  target_link_libraries(voraz_${part}_internal PUBLIC ISAL::ISAL utf8proc::utf8proc Threads::Threads)
endforeach()
target_link_libraries(voraz_paths_internal PUBLIC pugixml::pugixml)
