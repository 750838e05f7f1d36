#pragma once

#include <span>

#include "entropy/census.hpp"
#include "entropy/context.hpp"

namespace voraz::entropy {

// Part of a block that is an array of one kind of element, or plain bytes if the width is 1.
struct Stretch {
  std::size_t size;  // a multiple of the width, and not zero
  kernels::PlaneLayout layout;
};

// The rotation that leaves one constant bit at the bottom of plane 1, for the encoder to peel off.
inline constexpr Byte kPeeledRotation = 2;

// Codes up to kMaxBlockSize bytes, which the stretches cover exactly. `output` has room for as many
// bytes as the input, and that size is returned exactly when the block is stored as it is.
// `next_input`, if known, is prefetched meanwhile.
std::size_t encode_block(Context& context, Bytes input, std::span<const Stretch> stretches,
                         Byte* output, Bytes next_input = {});

}  // namespace voraz::entropy
