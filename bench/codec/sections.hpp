// Each section prints one table. All of them run on one thread.
#pragma once

#include "codec/inputs.hpp"

namespace voraz::bench {

// bytes.cpp: data of any kind.
void race_starts_of(const Paths& paths);
void race_bytes();
void race_text();
void race_programs();
void race_small_inputs();
void race_every_file();
void race_levels();
void compare_sizes();

// numbers.cpp: weights and arrays.
void race_arrays();
void race_bf16();
void race_large_buffers();
void race_transforms();
void race_bases();

}  // namespace voraz::bench
