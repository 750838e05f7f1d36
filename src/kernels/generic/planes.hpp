// Byte planes, and the peeling of one bit plane from a byte plane.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// Dealing the bytes out into even and odd, log2(kWidth) times, leaves byte i of every element in
// vector i. Riffling them as often undoes it.
template <std::size_t kWidth>
VORAZ_INLINE void deal(U8s (&vectors)[kWidth]) {
  unroll<__builtin_ctz(kWidth)>([&](auto /*pass*/) {
    U8s dealt[kWidth];
    unroll<kWidth / 2>([&](auto i) {
      dealt[i] = shuffle<every_other<0>>(vectors[2 * i], vectors[2 * i + 1]);
      dealt[kWidth / 2 + i] = shuffle<every_other<1>>(vectors[2 * i], vectors[2 * i + 1]);
    });
    unroll<kWidth>([&](auto i) { vectors[i] = dealt[i]; });
  });
}

template <std::size_t kWidth>
VORAZ_INLINE void riffle(U8s (&vectors)[kWidth]) {
  unroll<__builtin_ctz(kWidth)>([&](auto /*pass*/) {
    U8s riffled[kWidth];
    unroll<kWidth / 2>([&](auto i) {
      riffled[2 * i] = shuffle<interleaved_half<0>>(vectors[i], vectors[kWidth / 2 + i]);
      riffled[2 * i + 1] = shuffle<interleaved_half<1>>(vectors[i], vectors[kWidth / 2 + i]);
    });
    unroll<kWidth>([&](auto i) { vectors[i] = riffled[i]; });
  });
}

// Rotates each 16-bit value high:low to the left by 0 to 8 bits. Few CPUs shift bytes, so words
// are shifted and the bits that cross into a neighbour are masked off.
VORAZ_INLINE void rotate_left(U8s& high, U8s& low, int bits) {
  const auto incoming = static_cast<Byte>(low_bits(bits));
  const auto funnel = [&](U8s upper, U8s lower) {
    const auto kept = as<U8s>(as<U16s>(upper) << bits);
    return kept ^ ((kept ^ as<U8s>(as<U16s>(lower) >> (8 - bits))) & incoming);
  };
  const U8s rotated_high = funnel(high, low);
  low = funnel(low, high);
  high = rotated_high;
}

template <std::size_t kWidth, bool kBigEndian>
struct Planes {
  static constexpr std::size_t byte_of(std::size_t plane) {
    return kBigEndian ? plane : kWidth - 1 - plane;
  }

  VORAZ_INLINE static void split_vector(PlaneLayout layout, const Byte* input, U8s* planes) {
    U8s bytes[kWidth];
    unroll<kWidth>([&](auto i) { bytes[i] = load<U8s>(input + i * kVectorBytes); });
    deal(bytes);
    unroll<kWidth>([&](auto plane) { planes[plane] = bytes[byte_of(plane)]; });
    planes[0] -= layout.bias;
    rotate_left(planes[0], planes[1], layout.rotation);
  }

  VORAZ_INLINE static void join_vector(PlaneLayout layout, U8s* planes, Byte* output) {
    // Turning on to a half turn restores the two bytes, in each other's place.
    rotate_left(planes[0], planes[1], 8 - layout.rotation);
    planes[1] += layout.bias;
    U8s bytes[kWidth];
    unroll<kWidth>(
        [&](auto plane) { bytes[byte_of(plane)] = planes[plane < 2 ? 1 - plane : plane]; });
    riffle(bytes);
    unroll<kWidth>([&](auto i) { store(output + i * kVectorBytes, bytes[i]); });
  }

  [[gnu::flatten]] static void split(PlaneLayout layout, const Byte* input, std::size_t count,
                                     Byte* const* planes) {
    Byte* to[kWidth];
    unroll<kWidth>([&](auto p) { to[p] = planes[p]; });
    std::size_t at = 0;
    for (; at + kVectorBytes <= count; at += kVectorBytes) {
      U8s vectors[kWidth];
      split_vector(layout, input + at * kWidth, vectors);
      unroll<kWidth>([&](auto p) { store(to[p] + at, vectors[p]); });
    }
    if (at == count) return;
    Byte padded[kWidth * kVectorBytes] = {};
    U8s vectors[kWidth];
    std::memcpy(padded, input + at * kWidth, (count - at) * kWidth);
    split_vector(layout, padded, vectors);
    for (std::size_t p = 0; p < kWidth; ++p) std::memcpy(planes[p] + at, &vectors[p], count - at);
  }

  [[gnu::flatten]] static void join(PlaneLayout layout, const Byte* const* planes,
                                    std::size_t count, Byte* output) {
    const Byte* from[kWidth];
    unroll<kWidth>([&](auto p) { from[p] = planes[p]; });
    std::size_t at = 0;
    for (; at + kVectorBytes <= count; at += kVectorBytes) {
      U8s vectors[kWidth];
      unroll<kWidth>([&](auto p) { vectors[p] = load<U8s>(from[p] + at); });
      join_vector(layout, vectors, output + at * kWidth);
    }
    if (at == count) return;
    Byte padded[kWidth * kVectorBytes];
    U8s vectors[kWidth] = {};
    for (std::size_t p = 0; p < kWidth; ++p) std::memcpy(&vectors[p], planes[p] + at, count - at);
    join_vector(layout, vectors, padded);
    std::memcpy(output + at * kWidth, padded, (count - at) * kWidth);
  }
};

inline void split_planes(PlaneLayout layout, const Byte* input, std::size_t count,
                         Byte* const* planes) {
  with_at_least<2, 4, 8>(layout.width, [&](auto width) {
    const auto split = layout.big_endian ? Planes<width, true>::split : Planes<width, false>::split;
    split(layout, input, count, planes);
  });
}

inline void join_planes(PlaneLayout layout, const Byte* const* planes, std::size_t count,
                        Byte* output) {
  with_at_least<2, 4, 8>(layout.width, [&](auto width) {
    const auto join = layout.big_endian ? Planes<width, true>::join : Planes<width, false>::join;
    join(layout, planes, count, output);
  });
}

// Slice i < 7 trades its lowest bit for bit i + 1 of slice 7, which so collects all eight lowest
// bits. Trading again undoes it. `Word` is a byte, or any number of bytes side by side.
template <class Word>
VORAZ_INLINE void trade_low_bits(Word ones, const Byte* seven_in, const Byte* last_in,
                                 std::size_t slice, Byte* seven_out, Byte* last_out) {
  auto last = load<Word>(last_in);
  Word changes = {};
  unroll<7>([&](auto i) {
    constexpr int kBit = i + 1;
    const auto word = load<Word>(seven_in + i * slice);
    const auto differs = static_cast<Word>((word ^ (last >> kBit)) & ones);
    store(seven_out + i * slice, static_cast<Word>(word ^ differs));
    changes = static_cast<Word>(changes | differs << kBit);
  });
  store(last_out, static_cast<Word>(last ^ changes));
}

[[gnu::flatten]] inline void trade_slices(const Byte* seven_in, const Byte* last_in,
                                          std::size_t slice, Byte* seven_out, Byte* last_out) {
  std::size_t at = 0;
  for (; at + kVectorBytes <= slice; at += kVectorBytes) {
    trade_low_bits(U16s{} + 0x0101, seven_in + at, last_in + at, slice, seven_out + at,
                   last_out + at);
  }
  for (; at < slice; ++at) {
    trade_low_bits(Byte{1}, seven_in + at, last_in + at, slice, seven_out + at, last_out + at);
  }
}

inline void peel_low_bits(const Byte* input, std::size_t slice, Byte* low, Byte* rest) {
  trade_slices(input, input + 7 * slice, slice, rest, low);
}

inline void restore_low_bits(const Byte* low, const Byte* rest, std::size_t slice, Byte* output) {
  trade_slices(rest, low, slice, output, output + 7 * slice);
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
