// The transforms of version 2 in the direction of encoding, an element at a time. Like the plain
// decoder, they share no code with the library.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "codec/plain_decoder.hpp"

namespace voraz::plain {

using View = std::span<const std::uint8_t>;

inline std::vector<std::uint64_t> elements_of(View data, std::size_t width, bool big_endian) {
  std::vector<std::uint64_t> elements(data.size() / width);
  for (std::size_t i = 0; i < data.size(); ++i) {
    const std::size_t place = big_endian ? width - 1 - i % width : i % width;
    elements[i / width] |= std::uint64_t{data[i]} << 8 * place;
  }
  return elements;
}

inline Data folded(const std::vector<std::uint64_t>& differences, std::size_t width,
                   unsigned kept) {
  Data data;
  const std::size_t spare = 64 - 8 * width;
  for (const std::uint64_t difference : differences) {
    const std::int64_t s = static_cast<std::int64_t>(difference << spare) >> spare >> kept;
    const auto u =
        s >= 0 ? 2 * static_cast<std::uint64_t>(s) : 2 * static_cast<std::uint64_t>(~s) + 1;
    append(data, u << kept | difference % (std::uint64_t{1} << kept), static_cast<int>(width));
  }
  return data;
}

struct SplitFloats {
  Data upper;
  Data raw;
};

// Nothing if the floats are not narrow enough for this bias.
inline std::optional<SplitFloats> split_floats(View data, std::size_t width, bool narrow,
                                               bool signs_are_coded, unsigned bias) {
  SplitFloats split;
  for (; !data.empty(); data = data.subspan(std::min(data.size(), 512 * width))) {
    Data lower;
    Data low_halves;
    for (const std::uint64_t element :
         elements_of(data.first(std::min(data.size(), 512 * width)), width, false)) {
      const auto top = static_cast<std::uint16_t>((element >> (8 * width - 16)) - 256ULL * bias);
      unsigned pair = std::rotl(top, narrow ? 2 : 1);
      if (signs_are_coded && pair / 256 % 2 != pair / 2 % 2) pair ^= 256 + 2;
      split.upper.push_back(static_cast<std::uint8_t>(pair >> 8));
      lower.push_back(static_cast<std::uint8_t>(pair));
      if (width == 4) append(low_halves, element, 2);
    }
    if (narrow && lower.size() == 512) {
      if (std::ranges::any_of(lower, [](unsigned byte) { return byte % 2 != 0; })) return {};
      for (std::size_t at = 0; at < 448; ++at)
        lower[at] |= lower[448 + at % 64] >> (at / 64 + 1) & 1;
      lower.resize(448);
    }
    split.raw.insert(split.raw.end(), lower.begin(), lower.end());
    split.raw.insert(split.raw.end(), low_halves.begin(), low_halves.end());
  }
  return split;
}

// The raw bytes of a flat run.
inline Data pack_lines(View codewords, unsigned bits) {
  const std::size_t k = 8 / bits;
  Data packed((codewords.size() + k - 1) / k);
  for (std::size_t at = 0; at < codewords.size(); ++at) {
    const std::size_t line = at / (64 * k) * 64;
    const std::size_t s = std::min<std::size_t>(64, packed.size() - line);
    const std::size_t within = at - line * k;
    packed[line + within % s] |= codewords[at] << within / s * bits;
  }
  return packed;
}

// The values of a packed field.
inline Data unpack_pieces(View field, unsigned bits, std::size_t span) {
  Data values;
  for (; !field.empty(); field = field.subspan(span)) {
    for (unsigned shift = 0; shift < 8; shift += bits) {
      for (const unsigned byte : field.first(span))
        values.push_back(byte >> shift & ((1U << bits) - 1));
    }
  }
  return values;
}

}  // namespace voraz::plain
