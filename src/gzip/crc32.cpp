#include "gzip/crc32.hpp"

#include <isa-l/crc.h>

#include <array>
#include <bit>

namespace voraz::gzip {
namespace {

// Polynomials over GF(2) are reflected: the top bit is the coefficient of x^0.
constexpr std::uint32_t kPolynomial = 0xEDB88320;
constexpr std::uint32_t kOne = 0x80000000;

constexpr std::uint32_t multiply(std::uint32_t a, std::uint32_t b) {
  std::uint32_t product = 0;
  for (; a != 0; a <<= 1) {
    product ^= b & -(a >> 31);
    b = (b >> 1) ^ (kPolynomial & -(b & 1));
  }
  return product;
}

// Appending 2^i zero bytes multiplies a remainder by entry i.
constexpr auto kShifts = [] {
  std::array<std::uint32_t, 64> shifts{kOne >> 8};
  for (std::size_t i = 1; i < shifts.size(); ++i)
    shifts[i] = multiply(shifts[i - 1], shifts[i - 1]);
  return shifts;
}();

}  // namespace

std::uint32_t crc32(std::span<const std::uint8_t> data, std::uint32_t crc) {
  return data.empty() ? crc : crc32_gzip_refl(crc, data.data(), data.size());
}

std::uint32_t crc32_combine(std::uint32_t crc_a, std::uint32_t crc_b, std::uint64_t size_b) {
  for (; size_b != 0; size_b &= size_b - 1)
    crc_a = multiply(kShifts[std::countr_zero(size_b)], crc_a);
  return crc_a ^ crc_b;
}

}  // namespace voraz::gzip
