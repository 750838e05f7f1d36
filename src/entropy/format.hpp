// The constants of a coded block. docs/format.md gives their meaning.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/kernels.hpp"

namespace voraz::entropy {

// Large enough that the lanes' state costs about 0.1%, small enough to stay near the core.
inline constexpr std::size_t kMaxBlockSize = std::size_t{512} << 10;

enum class RunKind : Byte {
  stored,
  constant,
  streams,
  lanes,
  sparse,
  planes,
  peeled,
  shared_streams,  // these two use the caller's table, and occur only in bare blocks
  shared_lanes,
};

inline constexpr Byte kRunHasSize = 0x80;  // otherwise the run ends its sequence
inline constexpr Byte kBigEndianFlag = 8;  // beside the rotation of a planes run

// A block's own sequence has depth 0, and runs at this depth hold no further sequences.
inline constexpr unsigned kMaxDepth = 6;

inline constexpr std::size_t kMaxDescriptorBytes = 0xFFFF;
inline constexpr std::size_t kFooterBytes = 2;
inline constexpr std::size_t kGroupStateBytes = 4 * kernels::kGroupLanes;

// Bits in a table for each code length.
inline constexpr unsigned kTierLengthBits = 3;
inline constexpr unsigned kStreamLengthBits = 4;

constexpr std::size_t bytes_for_bits(std::size_t bits) { return (bits + 7) / 8; }

}  // namespace voraz::entropy
