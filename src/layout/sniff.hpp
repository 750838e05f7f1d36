// Recognises arrays of numbers from a sample of their bytes.
#pragma once

#include "entropy/census.hpp"
#include "voraz/compress.hpp"

namespace voraz::layout {

using entropy::Bytes;

// Shorter data is too small a sample, and would gain little.
inline constexpr std::size_t kMinSniffBytes = 8192;

struct Pattern {
  unsigned width = 1;
  unsigned phase = 0;  // the offset of the first whole element, if they are little-endian

  // Some byte of each element is noise, as in weights and measurements. Such planes are quick to
  // code, unlike those of a program's tables.
  bool has_noise = false;

  friend bool operator==(const Pattern& a, const Pattern& b) {
    return a.width == b.width && a.phase == b.phase;
  }
};

Pattern sniff(const kernels::Kernels& kernels, Bytes data);

// True if neighbouring elements are clearly closer that way. Otherwise the order matters little.
bool is_big_endian(Bytes data, Pattern pattern);

}  // namespace voraz::layout
