// Canonical codes as DEFLATE assigns them (RFC 1951, 3.2.2): shorter codes come first, and codes
// of one length follow the order of their symbols.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace voraz::code {

// Calls assign(symbol, codeword) for each nonzero length. `next` is scratch space: one zero for
// each length from 0 to the longest. A Word must hold twice the longest codeword.
template <class Word, class Length, class Assign>
void assign_canonical(std::span<const Length> lengths, std::span<Word> next, Assign&& assign) {
  for (const Length length : lengths) ++next[length];
  Word first = 0;
  for (std::size_t length = 1; length < next.size(); ++length) {
    const Word count = next[length];
    next[length] = first;
    first = static_cast<Word>((first + count) << 1);
  }
  for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
    if (lengths[symbol] != 0) assign(symbol, next[lengths[symbol]]++);
  }
}

inline constexpr std::array<std::uint8_t, 256> kReversedBytes = [] {
  std::array<std::uint8_t, 256> reversed = {};
  for (unsigned byte = 1; byte < 256; ++byte) {
    reversed[byte] = static_cast<std::uint8_t>(reversed[byte / 2] >> 1 | byte << 7);
  }
  return reversed;
}();

// A codeword of up to 16 bits, for a stream that is read from the lowest bit of each byte.
inline unsigned first_bit_lowest(std::uint32_t codeword, unsigned length) {
  return (unsigned{kReversedBytes[codeword & 0xFF]} << 8 | kReversedBytes[codeword >> 8]) >>
         (16 - length);
}

}  // namespace voraz::code
