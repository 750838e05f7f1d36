// Recognises arrays of numbers from a sample of their bytes.
#pragma once

#include "entropy/census.hpp"
#include "voraz/compress.hpp"

namespace voraz::layout {

using entropy::Bytes;

// Shorter data is too small a sample, and would gain little.
inline constexpr std::size_t kMinSniffBytes = 8192;

// Elements are taken to be little-endian. Big-endian ones still get the right width.
struct Pattern {
  unsigned width = 1;
  unsigned phase = 0;  // the offset of the first whole element

  friend bool operator==(const Pattern&, const Pattern&) = default;
};

Pattern sniff(const kernels::Kernels& kernels, Bytes data);

// Decides how to turn the top bits of whole elements, whose type may be `detect`.
kernels::PlaneLayout arrange(const kernels::Kernels& kernels, Bytes data, unsigned width,
                             Element element);

}  // namespace voraz::layout
