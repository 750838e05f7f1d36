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

// Entry i is x to the number of bits in 2^i bytes.
constexpr auto kShifts = [] {
  std::array<std::uint32_t, 32> shifts = {0x00800000};
  for (std::size_t i = 1; i < shifts.size(); ++i)
    shifts[i] = multiply(shifts[i - 1], shifts[i - 1]);
  return shifts;
}();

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
  if (first >= end_) return;
  if (first == first_) return cover_to(end_);
  if (first < first_) return;
  after_ ^= multiply(shift_, advance(0, first, end_));
  for (auto size = static_cast<std::size_t>(end_ - first); size != 0; size &= size - 1) {
    shift_ = multiply(shift_, kShifts[std::countr_zero(size)]);
  }
  end_ = first;
}

std::uint32_t BlockChecksum::finish() {
  cover_to(end_);
  return multiply(shift_, before_) ^ after_;
}

}  // namespace voraz::entropy
