// DEFLATE blocks that hold only literals (RFC 1951, 3.2.4 and 3.2.7). None is marked final.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "gzip/bit_writer.hpp"
#include "kernels/kernels.hpp"

namespace voraz::gzip {

using Counts = std::array<std::uint32_t, 256>;

// As many stored blocks as it takes, and at least one. They end on a byte boundary.
void write_stored(std::span<const Byte> bytes, BitWriter& out);

// One block with its own optimal code, unless storing is no longer. `bytes` is not empty.
void write_coded_or_stored(const kernels::Kernels& kernels, std::span<const Byte> bytes,
                           const Counts& counts, BitWriter& out);

}  // namespace voraz::gzip
