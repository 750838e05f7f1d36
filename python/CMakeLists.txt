# The wheel's compiled parts. scikit-build-core drives this; see pyproject.toml.
find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python's headers were not found. On Debian or Ubuntu, install them with:\n"
                      "  apt-get install python3-dev")
endif()
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS native/codec.cpp native/codes.cpp
                    native/module.cpp native/paths.cpp native/streams.cpp)
target_link_libraries(_native PRIVATE voraz::huffman voraz::paths)
voraz_enable_warnings(_native)

install(TARGETS _native LIBRARY DESTINATION voraz COMPONENT python)
install(TARGETS voraz_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
