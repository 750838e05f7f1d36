# The wheel's compiled parts. scikit-build-core drives this; see pyproject.toml. `pip install .`
# reaches it from the root. scripts/build-wheel starts here, with libraries that are already built.
cmake_minimum_required(VERSION 3.22)
if(TARGET voraz_cli)
  set(command $<TARGET_FILE:voraz_cli>)
else()
  project(voraz_python LANGUAGES CXX)
  set(CMAKE_CXX_EXTENSIONS OFF)
  include(../cmake/Warnings.cmake)
  find_package(voraz CONFIG REQUIRED)
  set(command ${voraz_ROOT}/bin/voraz)
endif()

find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python's headers were not found. On Debian or Ubuntu, install them with:\n"
                      "  apt-get install python3-dev")
endif()
find_package(nanobind CONFIG REQUIRED)

# What nanobind needs beyond the stable ABI lies in its backend package, so one module serves every
# Python from 3.11, the first whose stable ABI has buffers.
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS BACKEND_MODULE nanobind_backend
                    STABLE_ABI_VERSION 3.11 ${sources})
target_link_libraries(_native PRIVATE voraz::huffman voraz::paths ${CMAKE_DL_LIBS})
voraz_enable_warnings(_native)

if(SKBUILD)
  install(TARGETS _native LIBRARY DESTINATION voraz COMPONENT python)
  install(PROGRAMS ${command} DESTINATION voraz/bin COMPONENT python)
  install(PROGRAMS launcher.py RENAME voraz DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  if(VORAZ_NOTICES)
    install(DIRECTORY ${VORAZ_NOTICES}/ DESTINATION ${SKBUILD_METADATA_DIR}/licenses
            COMPONENT python)
  endif()
endif()
