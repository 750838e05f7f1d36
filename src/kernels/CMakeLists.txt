target_sources(voraz_huffman_objects PRIVATE dispatch.cpp)

# Each set is one translation unit in its own namespace, and the only code built with its flags.
# It is always optimised: a standard-library helper left out of line would carry those
# instructions into the rest of the program. dispatch.cpp checks for what these flags allow.
function(voraz_kernel_set name)
  target_sources(voraz_huffman_objects PRIVATE ${name}/kernels.cpp)
  set_source_files_properties(${name}/kernels.cpp TARGET_DIRECTORY voraz_huffman_objects PROPERTIES
                              COMPILE_OPTIONS "-O3;${ARGN}"
                              COMPILE_DEFINITIONS VORAZ_KERNEL_SET=${name})
endfunction()

voraz_kernel_set(scalar)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2_flags -mavx2 -mbmi -mbmi2 -mlzcnt -mpopcnt)
  voraz_kernel_set(avx2 ${avx2_flags})
  voraz_kernel_set(avx512 ${avx2_flags} -mavx512f -mavx512bw -mavx512vl -mavx512vbmi -mavx512vbmi2)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  voraz_kernel_set(neon)
endif()
