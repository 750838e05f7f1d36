// Floats to symbols and raw bits, in one pass. In each batch, the lower bytes of the top words come
// first, and then any low words. Narrow floats have seven bits in each such byte, so the batch's
// last 64 hide their bits in those of the other 448.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

template <std::size_t kWidth, bool kNarrow, bool kCodesSign>
struct Floats {
  static constexpr int kRotation = kNarrow ? 2 : 1;
  static constexpr std::size_t kRow = kFloatBatch / 8;
  static constexpr std::size_t kRestBytes = kNarrow ? 7 * kRow : kFloatBatch;
  static constexpr std::size_t kRawBytes = kRestBytes + (kWidth - 2) * kFloatBatch;

  // Exchanges the symbol's bit 0 and the rest's bit 1, for one float or a vector of them.
  template <class Bytes>
  VORAZ_INLINE static void trade_sign(Bytes& symbol, Bytes& rest) {
    if constexpr (kCodesSign) {
      const auto differ = static_cast<Bytes>((symbol ^ rest >> 1) & 1);
      symbol ^= differ;
      rest ^= static_cast<Bytes>(differ + differ);
    }
  }

  // Both take kVectorBytes floats, from the one at `at`. The rest is their top words' lower bytes.
  VORAZ_INLINE static U8s split_vector(std::uint16_t bias, const Byte* input, std::size_t at,
                                       Byte* symbols, Byte* low_words) {
    U8s turned[2];
    unroll<2>([&](auto half) {
      const std::size_t first = at + half * kVectorBytes / 2;
      auto tops = load<U16s>(input + first * kWidth);
      if constexpr (kWidth == 4) {
        const auto later = load<U16s>(input + first * kWidth + kVectorBytes);
        store(low_words + 2 * first, shuffle<every_other<0>>(tops, later));
        tops = shuffle<every_other<1>>(tops, later);
      }
      tops -= bias;
      turned[half] = as<U8s>(tops << kRotation | tops >> (16 - kRotation));
    });
    U8s upper = shuffle<every_other<1>>(turned[0], turned[1]);
    U8s rest = shuffle<every_other<0>>(turned[0], turned[1]);
    trade_sign(upper, rest);
    store(symbols + at, upper);
    return rest;
  }

  VORAZ_INLINE static void join_vector(std::uint16_t bias, const Byte* symbols, U8s rest,
                                       const Byte* low_words, std::size_t at, Byte* output) {
    auto upper = load<U8s>(symbols + at);
    trade_sign(upper, rest);
    unroll<2>([&](auto half) {
      const std::size_t first = at + half * kVectorBytes / 2;
      const auto turned = as<U16s>(shuffle<interleaved_half<half>>(rest, upper));
      const U16s tops = (turned >> kRotation | turned << (16 - kRotation)) + bias;
      if constexpr (kWidth == 2) {
        store(output + first * kWidth, tops);
      } else {
        const auto lows = load<U16s>(low_words + 2 * first);
        store(output + first * kWidth, shuffle<interleaved_half<0>>(lows, tops));
        store(output + first * kWidth + kVectorBytes, shuffle<interleaved_half<1>>(lows, tops));
      }
    });
  }

  [[gnu::flatten]] static bool split(std::uint16_t bias, const Byte* input, std::size_t count,
                                     Byte* symbols, Byte* raw) {
    U8s all = {};
    for (; count >= kFloatBatch; count -= kFloatBatch) {
      for (std::size_t column = 0; column < kRow; column += kVectorBytes) {
        const auto rest_of = [&](std::size_t row) {
          const U8s rest =
              split_vector(bias, input, row * kRow + column, symbols, raw + kRestBytes);
          all |= rest;
          return rest;
        };
        const U8s last = rest_of(7);
        if constexpr (!kNarrow) store(raw + 7 * kRow + column, last);
        unroll<7>([&](auto row) {
          U8s rest = rest_of(row);
          if constexpr (kNarrow) rest |= as<U8s>(as<U16s>(last) >> int{row + 1}) & 1;
          store(raw + row * kRow + column, rest);
        });
      }
      input += kFloatBatch * kWidth;
      symbols += kFloatBatch;
      raw += kRawBytes;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto top =
          static_cast<std::uint16_t>(load<std::uint16_t>(input + (i + 1) * kWidth - 2) - bias);
      const unsigned turned = top << kRotation | top >> (16 - kRotation);
      symbols[i] = static_cast<Byte>(turned >> 8);
      raw[i] = static_cast<Byte>(turned);
      trade_sign(symbols[i], raw[i]);
      if constexpr (kWidth == 4) std::memcpy(raw + count + 2 * i, input + i * kWidth, 2);
    }
    std::uint64_t lost = 0;
    for (std::size_t i = 0; i < kVectorBytes / 8; ++i) lost |= as<VectorOf<std::uint64_t>>(all)[i];
    return !kNarrow || (lost & 0x0101010101010101) == 0;
  }

  [[gnu::flatten]] static void join(std::uint16_t bias, const Byte* symbols, const Byte* raw,
                                    std::size_t count, Byte* output) {
    for (; count >= kFloatBatch; count -= kFloatBatch) {
      U16s hidden[kRow / kVectorBytes] = {};
      unroll<8>([&](auto row) {
        unroll<kRow / kVectorBytes>([&](auto v) {
          const std::size_t at = row * kRow + v * kVectorBytes;
          U8s rest = kNarrow && row == 7 ? as<U8s>(hidden[v]) : load<U8s>(raw + at);
          if constexpr (kNarrow && row < 7) {
            hidden[v] |= as<U16s>(rest & 1) << int{row + 1};
            rest &= 0xFE;
          }
          join_vector(bias, symbols, rest, raw + kRestBytes, at, output);
        });
      });
      output += kFloatBatch * kWidth;
      symbols += kFloatBatch;
      raw += kRawBytes;
    }
    for (std::size_t i = 0; i < count; ++i) {
      Byte upper = symbols[i];
      Byte rest = raw[i];
      trade_sign(upper, rest);
      const unsigned turned = upper << 8 | rest;
      store(output + (i + 1) * kWidth - 2,
            static_cast<std::uint16_t>((turned >> kRotation | turned << (16 - kRotation)) + bias));
      if constexpr (kWidth == 4) std::memcpy(output + i * kWidth, raw + count + 2 * i, 2);
    }
  }
};

template <class Body>
VORAZ_INLINE auto with_floats(FloatLayout layout, Body&& body) {
  const auto bias = static_cast<std::uint16_t>(layout.bias << 8);
  return with_at_least<2, 4>(layout.width, [&](auto width) {
    if (!layout.narrow) return body(Floats<width, false, false>{}, bias);
    return layout.codes_sign ? body(Floats<width, true, true>{}, bias)
                             : body(Floats<width, true, false>{}, bias);
  });
}

inline bool split_floats(FloatLayout layout, const Byte* input, std::size_t count, Byte* symbols,
                         Byte* raw) {
  return with_floats(layout, [&]<class Kind>(Kind, std::uint16_t bias) {
    return Kind::split(bias, input, count, symbols, raw);
  });
}

inline void join_floats(FloatLayout layout, const Byte* symbols, const Byte* raw, std::size_t count,
                        Byte* output) {
  with_floats(layout, [&]<class Kind>(Kind, std::uint16_t bias) {
    Kind::join(bias, symbols, raw, count, output);
  });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
