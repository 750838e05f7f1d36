# Like find_package(... REQUIRED), but the failure says what to install.
macro(voraz_require package debian_package)
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "${package} was not found. On Debian or Ubuntu, install it with:\n"
                        "  apt-get install ${debian_package}")
  endif()
endmacro()

find_package(Threads REQUIRED)
voraz_require(ISAL libisal-dev)
voraz_require(nlohmann_json nlohmann-json3-dev)
voraz_require(pugixml libpugixml-dev)
voraz_require(utf8proc libutf8proc-dev)
