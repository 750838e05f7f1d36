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

// A block is measured against the stored form each time that this many bytes have been coded.
inline constexpr std::size_t kGuardedBytes = 4096;

// One block with the optimal code for the counts, unless storing is no longer. The counts may be
// estimates, but not zero for a byte that occurs. `bytes` is not empty.
void write_coded_or_stored(const kernels::Kernels& kernels, std::span<const Byte> bytes,
                           const Counts& counts, kernels::PairTable& pairs, BitWriter& out);

}  // namespace voraz::gzip
