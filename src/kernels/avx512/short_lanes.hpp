// Four symbols for each lane fill two registers, which one more look-up weaves together.
#pragma once

#include "kernels/avx512/lane_decoder.hpp"
#include "kernels/avx512/lane_encoder.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

VORAZ_INLINE Vector short_table(const Byte* entries) { return as<Vector>(repeated_table(entries)); }

class ShortDecoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = kMaxGroups;
  static constexpr std::size_t kBytes = kShortStepBytes;

  explicit ShortDecoder(const ShortDecoding& tier)
      : symbols_(short_table(tier.symbol)), lengths_(short_table(tier.length)) {}

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* groups, const Byte*& words, Emit&& emit) const {
    unroll<kCount>([&](auto g) {
      Group& group = groups[g];
      Vector window = _mm512_shrdv_epi16(group.next, group.current, group.unread);
      Vector bits = _mm512_setzero_si512();
      Vector pairs[2];
      unroll<4>([&](auto nth) {
        const Vector slot = _mm512_srli_epi16(window, 12);
        pairs[nth / 2] = nth % 2 == 0 ? slot
                                      : _mm512_mask_mov_epi8(_mm512_srli_epi16(window, 4),
                                                             kLowBytes, pairs[nth / 2]);
        const Vector length = _mm512_maskz_permutexvar_epi8(kLowBytes, slot, lengths_);
        window = _mm512_sllv_epi16(window, length);
        bits = _mm512_add_epi16(bits, length);
      });
      consume(group, bits, words);
      unroll<2>([&](auto line) {
        const Vector woven = permutation(
            [&](std::size_t i) { return 32 * line + i / 4 * 2 + i % 2 + i / 2 % 2 * 64; });
        emit(Line{_mm512_permutexvar_epi8(_mm512_permutex2var_epi8(pairs[0], woven, pairs[1]),
                                          symbols_)});
      });
    });
  }

 private:
  Vector symbols_;
  Vector lengths_;
};

template <class Body>
VORAZ_INLINE auto with_decoder(const ShortDecoding& tier, Body&& body) {
  return body(ShortDecoder(tier));
}

template <std::size_t kRegisters>
class ShortEncoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = kMaxGroups;
  static constexpr std::size_t kBytes = kShortStepBytes;

  explicit ShortEncoder(const ShortEncoding& tier)
      : indices_(tier.index, tier.range),
        codes_(short_table(tier.code)),
        lengths_(short_table(tier.length)) {}

  VORAZ_INLINE void step(Group& group, const Byte* input, Byte*& words,
                         std::uint64_t* marks) const {
    Vector indices[2];
    unroll<2>([&](auto line) {
      indices[line] = indices_[vector_at(input + line * kStepBytes)];
      marks[line] = _mm512_cmpeq_epi8_mask(indices[line], _mm512_setzero_si512());
    });
    Vector pairs[2];
    Vector bits[2];
    unroll<2>([&](auto late) {
      const Vector unwoven =
          permutation([&](std::size_t i) { return i / 2 * 4 + 2 * late + i % 2; });
      const Vector pair = _mm512_permutex2var_epi8(indices[0], unwoven, indices[1]);
      const Vector codes = _mm512_permutexvar_epi8(pair, codes_);
      const Vector lengths = _mm512_permutexvar_epi8(pair, lengths_);
      pairs[late] = _mm512_or_si512(
          _mm512_sllv_epi16(_mm512_and_si512(codes, words_of(0xFF)), _mm512_srli_epi16(lengths, 8)),
          _mm512_srli_epi16(codes, 8));
      bits[late] = _mm512_maddubs_epi16(lengths, bytes_of(1));
    });
    put(group, _mm512_or_si512(_mm512_sllv_epi16(pairs[0], bits[1]), pairs[1]),
        _mm512_add_epi16(bits[0], bits[1]), words);
  }

 private:
  ByteTable<kRegisters> indices_;
  Vector codes_;
  Vector lengths_;
};

template <class Body>
VORAZ_INLINE auto with_encoder(const ShortEncoding& tier, Body&& body) {
  return with_at_least<1, 4>(tier.range.span / 64 + 1,
                             [&](auto registers) { return body(ShortEncoder<registers>(tier)); });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
