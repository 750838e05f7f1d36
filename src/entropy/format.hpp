// The constants of a coded block. docs/format.md gives their meaning.
#pragma once

#include <algorithm>
#include <bit>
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
  short_lanes,  // version 2 starts here
  flat,
  floats,
  masked,
  predicted,
  based,
  records,
};

inline constexpr Byte kRunHasSize = 0x80;     // otherwise the run ends its sequence
inline constexpr Byte kBigEndianFlag = 8;     // beside the rotation of a planes run
inline constexpr Byte kNarrowFlag = 0x10;     // beside the width of a floats run
inline constexpr Byte kCodedSignFlag = 0x20;  // the same
inline constexpr Byte kSwappedFlag = 0x10;    // beside the width of big-endian differences
inline constexpr Byte kLongGap = 255;         // between the patches of a flat run
inline constexpr std::size_t kMaxFields = 64;
inline constexpr unsigned kNumberBits = 28;

// A block's own sequence has depth 0, and runs at this depth hold no further sequences.
constexpr unsigned max_depth(unsigned version) { return version == 1 ? 6 : 8; }

// The values of a record's bit fields take up to four times its size.
constexpr std::size_t longest_sequence(std::size_t block_size, unsigned version) {
  return version == 1 ? block_size : std::min(4 * block_size, kMaxBlockSize);
}

inline constexpr std::size_t kMaxDescriptorBytes = 0xFFFF;
inline constexpr std::size_t kFooterBytes = 2;
inline constexpr std::size_t kGroupStateBytes = 4 * kernels::kGroupLanes;

// Bits in a table for each code length.
inline constexpr unsigned kShortLengthBits = 2;
inline constexpr unsigned kTierLengthBits = 3;
inline constexpr unsigned kStreamLengthBits = 4;

constexpr bool is_element_width(unsigned width) { return width <= 8 && std::has_single_bit(width); }

constexpr std::size_t bytes_for_bits(std::size_t bits) { return (bits + 7) / 8; }

}  // namespace voraz::entropy
