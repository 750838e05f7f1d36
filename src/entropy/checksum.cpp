// A CRC is linear: a piece's share of the result is its own CRC, times x to the number of bits
// that follow it. So pieces can be taken in any order.
#include "entropy/checksum.hpp"

#include <isa-l/crc.h>

#include <array>
#include <bit>

namespace voraz::entropy {
namespace {

constexpr std::uint32_t kPolynomial = 0x82F63B78;

constexpr std::uint32_t multiply(std::uint32_t a, std::uint32_t b) {
  std::uint32_t product = 0;
  for (; a != 0; a <<= 1) {
    product ^= b & (0 - (a >> 31));
    b = b >> 1 ^ (kPolynomial & (0 - (b & 1)));
  }
  return product;
}

// What each nibble of a register becomes after 2^i zero bytes.
using Skip = std::array<std::array<std::uint32_t, 16>, 8>;

constexpr auto kSkips = [] {
  std::array<Skip, std::bit_width(kMaxBlockSize)> skips = {};
  std::uint32_t shift = 0x00800000;  // x^8, reflected
  for (Skip& skip : skips) {
    for (unsigned nibble = 0; nibble < 8; ++nibble) {
      for (std::uint32_t value = 0; value < 16; ++value) {
        skip[nibble][value] = multiply(value << 4 * nibble, shift);
      }
    }
    shift = multiply(shift, shift);
  }
  return skips;
}();

std::uint32_t skip_zeros(std::uint32_t state, std::uint32_t count) {
  for (; count != 0; count &= count - 1) {
    const Skip& skip = kSkips[std::countr_zero(count)];
    std::uint32_t skipped = 0;
    for (unsigned nibble = 0; nibble < 8; ++nibble)
      skipped ^= skip[nibble][state >> 4 * nibble & 15];
    state = skipped;
  }
  return state;
}

std::uint32_t advance(std::uint32_t state, const Byte* first, const Byte* end) {
  if (first == end) return state;
  return crc32_iscsi(const_cast<Byte*>(first), static_cast<int>(end - first), state);
}

}  // namespace

void BlockChecksum::cover_to(const Byte* end) {
  if (end <= first_) return;
  before_ = advance(before_, first_, end);
  first_ = end;
}

void BlockChecksum::cover_from(const Byte* first) {
  if (first <= first_) return cover_to(end_);
  if (end_ - first < static_cast<std::ptrdiff_t>(kMinPiece)) return;
  pieces_[piece_count_++] = {static_cast<std::uint32_t>(end_ - first), advance(0, first, end_)};
  end_ = first;
}

std::uint32_t BlockChecksum::finish() {
  cover_to(end_);
  std::uint32_t state = before_;
  for (std::size_t i = piece_count_; i-- > 0;)
    state = skip_zeros(state, pieces_[i].size) ^ pieces_[i].sum;
  return state;
}

}  // namespace voraz::entropy
