// Byte shuffles that expand or compress eight items by an 8-bit mask, for CPUs without such an
// instruction. An index of 0x80 selects zero, for pshufb and tbl alike.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

template <std::size_t kItemBytes>
struct alignas(64) Shuffles {
  Byte by_mask[256][8 * kItemBytes];
};

enum class Move {
  expand,   // consecutive items from the bottom go to the marked places
  compress  // the marked items go to the top, because the encoder writes backwards
};

template <std::size_t kItemBytes>
consteval Shuffles<kItemBytes> make_shuffles(Move move) {
  Shuffles<kItemBytes> shuffles = {};
  for (unsigned mask = 0; mask < 256; ++mask) {
    for (Byte& index : shuffles.by_mask[mask]) index = 0x80;
    std::size_t packed = move == Move::expand ? 0 : 8 - __builtin_popcount(mask);
    for (std::size_t place = 0; place < 8; ++place) {
      if ((mask >> place & 1) == 0) continue;
      const std::size_t to = move == Move::expand ? place : packed;
      const std::size_t from = move == Move::expand ? packed : place;
      for (std::size_t i = 0; i < kItemBytes; ++i) {
        shuffles.by_mask[mask][to * kItemBytes + i] = static_cast<Byte>(from * kItemBytes + i);
      }
      ++packed;
    }
  }
  return shuffles;
}

inline constexpr Shuffles<1> kExpandBytes = make_shuffles<1>(Move::expand);
inline constexpr Shuffles<2> kExpandWords = make_shuffles<2>(Move::expand);
inline constexpr Shuffles<1> kCompressBytes = make_shuffles<1>(Move::compress);
inline constexpr Shuffles<2> kCompressWords = make_shuffles<2>(Move::compress);

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
