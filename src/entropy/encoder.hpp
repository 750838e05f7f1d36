#pragma once

#include <span>

#include "entropy/checksum.hpp"
#include "entropy/stretch.hpp"

namespace voraz::entropy {

// Codes up to kMaxBlockSize bytes, which the stretches cover exactly. `output` has room for as many
// bytes as the input, and that size is returned exactly when the block is stored as it is.
// `checksum`, if there is one, is advanced over the input on the way.
std::size_t encode_block(Context& context, Bytes input, std::span<const Stretch> stretches,
                         Byte* output, BlockChecksum* checksum = nullptr);

}  // namespace voraz::entropy
