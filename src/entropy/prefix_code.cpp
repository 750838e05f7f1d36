#include "entropy/prefix_code.hpp"

#include <algorithm>
#include <utility>

#include "code/canonical.hpp"

namespace voraz::entropy {
namespace {

using code::first_bit_lowest;
using kernels::kShortBits;
using kernels::kStreamCodeBits;
using kernels::kTierBits;

// Calls assign(symbol, length, codeword) in the order of the symbols.
template <unsigned kLongest, class Assign>
void for_each_codeword(const PrefixCode& code, Assign&& assign) {
  std::uint32_t next[kLongest + 1] = {};
  code::assign_canonical<std::uint32_t>(code.length_span(), next,
                                        [&](std::size_t i, std::uint32_t codeword) {
                                          assign(code.symbols[i], code.lengths[i], codeword);
                                        });
}

// The symbols in the order of their codewords. Those of one length end at ends[length].
template <unsigned kLongest>
struct ByLength {
  explicit ByLength(const PrefixCode& code) {
    for (const Byte length : code.length_span()) ++ends[length];
    unsigned start = 0;
    for (unsigned& end : ends) start += std::exchange(end, start);
    for (std::size_t i = 0; i < code.size; ++i) symbols[ends[code.lengths[i]]++] = code.symbols[i];
  }

  unsigned ends[kLongest + 1] = {};
  Byte symbols[256];
};

// What remains of the circle of byte values without its widest gap.
kernels::SymbolRange range_of(const PrefixCode& code) {
  Byte first = 0;
  unsigned widest_step = 0;
  Byte previous = code.symbols[code.size - 1];
  for (const Byte symbol : std::span(code.symbols, code.size)) {
    const unsigned step = static_cast<Byte>(symbol - std::exchange(previous, symbol));
    if (step > widest_step) {
      widest_step = step;
      first = symbol;
    }
  }
  return {first, 257 - widest_step};
}

}  // namespace

void prepare(const PrefixCode& code, Byte escape, kernels::TierDecoding& tier) {
  // Every code writes as many slots as the shortest could need, and later codes overwrite the rest.
  constexpr std::size_t kWidest = kernels::kTierSlots / 2;
  Byte symbols[kernels::kTierSlots + kWidest];
  Byte lengths[2 * kernels::kTierSlots];
  const ByLength<kTierBits> sorted(code);
  std::size_t slot = 0;
  for (unsigned length = 1; length <= kTierBits; ++length) {
    std::memset(lengths + slot, static_cast<int>(length), kernels::kTierSlots);
    for (unsigned i = sorted.ends[length - 1]; i < sorted.ends[length]; ++i) {
      std::memset(symbols + slot, sorted.symbols[i], length < 4 ? kWidest : 8);
      slot += kernels::kTierSlots >> length;
    }
  }
  std::memcpy(tier.symbol, symbols, sizeof tier.symbol);
  std::memcpy(tier.length, lengths, sizeof tier.length);
  tier.escape = escape;
}

void prepare(const PrefixCode& code, std::optional<Byte> escape, unsigned escapes_per_1024,
             kernels::TierEncoding& tier) {
  std::memset(tier.code_xor_escape, 0, sizeof tier.code_xor_escape);
  for_each_codeword<kTierBits>(code, [&](Byte symbol, unsigned length, std::uint32_t codeword) {
    tier.code_xor_escape[symbol] = static_cast<Byte>(1U << length | codeword);
  });
  tier.escape_code = escape ? tier.code_xor_escape[*escape] : kernels::TierEncoding::kEmptyCode;
  tier.escapes_per_1024 = escapes_per_1024;
  for (const Byte symbol : std::span(code.symbols, code.size)) {
    tier.code_xor_escape[symbol] ^= tier.escape_code;
  }
  tier.range = range_of(code);
}

void prepare(const PrefixCode& code, Byte escape, kernels::ShortDecoding& tier) {
  for_each_codeword<kShortBits>(code, [&](Byte symbol, Byte length, std::uint32_t codeword) {
    const unsigned spare_bits = kShortBits - length;
    std::fill_n(tier.symbol + (codeword << spare_bits), 1U << spare_bits, symbol);
    std::fill_n(tier.length + (codeword << spare_bits), 1U << spare_bits, length);
  });
  tier.escape = escape;
}

void prepare(const PrefixCode& code, std::optional<Byte> escape, unsigned escapes_per_1024,
             kernels::ShortEncoding& tier) {
  tier = {};
  Byte used = 0;
  for_each_codeword<kShortBits>(code, [&](Byte symbol, Byte length, std::uint32_t codeword) {
    const Byte index = symbol == escape ? Byte{0} : ++used;
    tier.index[symbol] = index;
    tier.code[index] = static_cast<Byte>(codeword);
    tier.length[index] = length;
  });
  tier.range = range_of(code);
  tier.escapes_per_1024 = escapes_per_1024;
}

// With the first bit lowest, the table for one more bit is two copies of the table so far, plus
// the codes of the new length.
void prepare(const PrefixCode& code, StreamDecoding& table) {
  const ByLength<kStreamCodeBits> sorted(code);
  std::uint32_t codeword = 0;
  unsigned length = 0;
  table.entries[0] = 0;
  while (sorted.ends[length] < code.size) {
    std::memcpy(table.entries + (1U << length), table.entries, sizeof(std::uint16_t) << length);
    ++length;
    codeword *= 2;
    for (unsigned i = sorted.ends[length - 1]; i < sorted.ends[length]; ++i) {
      table.entries[first_bit_lowest(codeword++, length)] =
          static_cast<std::uint16_t>(sorted.symbols[i] << 8 | length);
    }
  }
  table.bits = length;
}

void prepare(const PrefixCode& code, kernels::PackingTable& table) {
  table = {};
  unsigned implied_bits = 0;
  for_each_codeword<kStreamCodeBits>(code, [&](Byte symbol, Byte length, std::uint32_t codeword) {
    table.set(symbol, first_bit_lowest(codeword, length), length);
    implied_bits += unsigned{length} << (kStreamCodeBits - length);
  });
  table.mean_bits = (implied_bits >> kStreamCodeBits) + 1;
}

}  // namespace voraz::entropy
