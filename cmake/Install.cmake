# What `cmake --install` and `cpack` deliver. Every path is relative, so the prefix can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(staging ${PROJECT_BINARY_DIR}/packaging)

# The command

if(BUILD_SHARED_LIBS)
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_property(TARGET voraz_cli APPEND PROPERTY INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
endif()
install(TARGETS voraz_cli COMPONENT command)
install(FILES ${packaging}/voraz.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT manual)
install(FILES ${packaging}/completions/voraz.bash RENAME voraz
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT manual)
install(FILES ${packaging}/completions/voraz.fish
        DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d COMPONENT manual)
# Debian's zsh looks for site-functions under /usr/local only.
foreach(folder site-functions vendor-completions)
  install(FILES ${packaging}/completions/voraz.zsh RENAME _voraz
          DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder} COMPONENT manual)
endforeach()

# The libraries and their CMake package

# What the C++ compiler links of its own accord, and a C program must add to a static library.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES} c gcc gcc_s)
list(REMOVE_DUPLICATES cxx_runtime)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/voraz)
foreach(part huffman paths)
  install(TARGETS voraz_${part} EXPORT voraz-${part}
          LIBRARY COMPONENT libraries NAMELINK_COMPONENT development
          ARCHIVE COMPONENT development
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT voraz-${part} NAMESPACE voraz:: DESTINATION ${package_folder}
          COMPONENT development)
endforeach()
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/voraz TYPE INCLUDE COMPONENT development)

configure_file(${packaging}/voraz-config.cmake.in ${staging}/voraz-config.cmake @ONLY)
write_basic_package_version_file(${staging}/voraz-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${staging}/voraz-config.cmake ${staging}/voraz-config-version.cmake
              ${CMAKE_CURRENT_LIST_DIR}/FindISAL.cmake ${CMAKE_CURRENT_LIST_DIR}/Findutf8proc.cmake
        DESTINATION ${package_folder} COMPONENT development)

# pkg-config

function(voraz_install_pkg_config name description requires libs)
  set(folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
  file(RELATIVE_PATH to_prefix ${folder} ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
  file(RELATIVE_PATH includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  string(REGEX REPLACE "/$" "" to_prefix ${to_prefix})
  configure_file(${packaging}/voraz.pc.in ${staging}/${name}.pc @ONLY)
  install(FILES ${staging}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
          COMPONENT development)
endfunction()

# Static libraries are the only kind installed, so their needs must show without --static.
if(NOT BUILD_SHARED_LIBS)
  list(TRANSFORM cxx_runtime PREPEND " -l" OUTPUT_VARIABLE runtime_flags)
  string(CONCAT runtime_flags ${runtime_flags} " -pthread")
  set(huffman_requires "libisal libutf8proc")
  set(paths_requires "libisal libutf8proc pugixml")
endif()
voraz_install_pkg_config(voraz-huffman "Huffman compression and prefix codes"
                         "${huffman_requires}" "-lvoraz_huffman${runtime_flags}")
voraz_install_pkg_config(voraz-paths "Shortest paths"
                         "${paths_requires}" "-lvoraz_paths${runtime_flags}")
voraz_install_pkg_config(voraz "${PROJECT_DESCRIPTION}" "voraz-huffman voraz-paths" "")

# The Debian package: cpack --config BUILD/CPackConfig.cmake

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "Voraz maintainers" CACHE STRING "The Debian package's Maintainer")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION utils)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "The voraz command, with C and C++ libraries and their headers.")
  if(NOT BUILD_SHARED_LIBS)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libisal-dev, libpugixml-dev, libutf8proc-dev")
  endif()
  include(CPack)
endif()
