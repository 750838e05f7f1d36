// Tables, their codewords, and the tiers of a shared code.
#pragma once

#include <algorithm>
#include <bit>
#include <map>

#include "codec/plain/cursor.hpp"

namespace voraz::plain {

using Lengths = std::map<std::uint8_t, unsigned>;

inline Lengths read_table(Cursor& in, std::size_t length_bits, unsigned longest) {
  Lengths lengths;
  double kraft = 0;
  for (std::size_t value = 0; kraft < 1;) {
    value += in.gamma() - 1;
    for (std::size_t count = in.gamma(); count > 0; --count, ++value) {
      const auto length = static_cast<unsigned>(in.field(length_bits) + 1);
      require(value <= 255 && length <= longest);
      lengths[static_cast<std::uint8_t>(value)] = length;
      kraft += 1.0 / (1U << length);
    }
  }
  require(kraft == 1);
  in.padding();
  return lengths;
}

// Codewords are kept under a leading 1, which tells 0 from 00.
class Code {
 public:
  explicit Code(const Lengths& lengths) {
    unsigned next = 1;
    for (unsigned length = 1; length <= 12; ++length) {
      next *= 2;
      for (const auto& [symbol, own_length] : lengths) {
        if (own_length != length) continue;
        codewords[symbol] = next;
        symbols_.resize(next + 1, -1);
        symbols_[next++] = symbol;
      }
    }
  }

  template <class NextBit>
  [[nodiscard]] std::uint8_t read(NextBit next_bit) const {
    unsigned codeword = 1;
    while (symbols_[codeword] < 0) codeword = 2 * codeword + next_bit();
    return static_cast<std::uint8_t>(symbols_[codeword]);
  }

  std::map<std::uint8_t, unsigned> codewords;

 private:
  std::vector<int> symbols_;
};

struct Tier {
  Lengths lengths;
  std::uint8_t escape = 0;
};

inline std::vector<Tier> cut_tiers(Lengths lengths) {
  std::vector<Tier> tiers;
  while (true) {
    const Code code(lengths);
    const auto leading_ones = [&](std::uint8_t symbol) {
      return static_cast<unsigned>(
          std::countl_one(code.codewords.at(symbol) << (32 - lengths.at(symbol))));
    };
    unsigned prefix = 8;
    for (const auto& [symbol, length] : lengths) {
      if (length > 7) prefix = std::min({prefix, leading_ones(symbol), 7U});
    }
    if (prefix == 0) return {};
    if (prefix == 8) {
      tiers.push_back({lengths, 0});
      return tiers;
    }
    Tier tier;
    Lengths below;
    for (const auto& [symbol, length] : lengths) {
      if (leading_ones(symbol) >= prefix) {
        below[symbol] = length - prefix;
      } else {
        tier.lengths[symbol] = length;
      }
    }
    tier.escape = below.begin()->first;
    tier.lengths[tier.escape] = prefix;
    tiers.push_back(tier);
    lengths = below;
  }
}

}  // namespace voraz::plain
