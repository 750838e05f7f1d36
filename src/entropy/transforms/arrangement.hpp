#pragma once

#include <optional>

#include "entropy/census.hpp"
#include "entropy/stretch.hpp"

namespace voraz::entropy {

// The rotation that leaves one constant bit at the bottom of plane 1, which need not be stored.
inline constexpr Byte kPeeledRotation = 2;

// Decides how to turn the top bits of whole elements, so that a float's exponent is one symbol.
kernels::PlaneLayout arrange(const kernels::Kernels& kernels, Bytes data, const Numbers& numbers);

// The same for a floats run. Nothing if the elements do not look like floats.
std::optional<kernels::FloatLayout> arrange_floats(const kernels::Kernels& kernels, Bytes data,
                                                   const Numbers& numbers);

// A bias with which every one of these floats is narrow, if there is any.
std::optional<Byte> exact_bias(Bytes data, unsigned width);

}  // namespace voraz::entropy
