#pragma once

#include "entropy/census.hpp"
#include "entropy/stretch.hpp"

namespace voraz::entropy {

// The rotation that leaves one constant bit at the bottom of plane 1, which need not be stored.
inline constexpr Byte kPeeledRotation = 2;

// Decides how to turn the top bits of whole elements, so that a float's exponent is one symbol.
kernels::PlaneLayout arrange(const kernels::Kernels& kernels, Bytes data, const Numbers& numbers);

}  // namespace voraz::entropy
