// With codes of at most four bits, every look-up is one shuffle.
#pragma once

#include "kernels/avx2/lane_decoder.hpp"
#include "kernels/avx2/lane_encoder.hpp"

namespace voraz::kernels::avx2 {

class ShortDecoder {
 public:
  using Group = DecoderGroup;
  static constexpr std::size_t kAbreast = 2;
  static constexpr std::size_t kBytes = kShortStepBytes;

  template <class Body>
  VORAZ_INLINE static auto with_slots(unsigned /*escapes_per_1024*/, Body&& body) {
    return body(std::integral_constant<unsigned, 16>{});
  }

  explicit ShortDecoder(const ShortDecoding& tier)
      : symbols_(table_at(tier.symbol)),
        lengths_(table_at(tier.length)),
        scales_(look_up(_mm256_set1_epi64x(0x1008040201), lengths_)) {}

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* groups, const Byte*& words, Emit&& emit) const {
    const Vector zero = _mm256_setzero_si256();
    Vector windows[kCount][2];
    Vector bits[kCount] = {};
    PackedSymbols<4> symbols[kCount];
    unroll<kCount>([&](auto i) { open_windows(groups[i], windows[i]); });
    unroll<4>([&](auto nth) {
      unroll<kCount>([&](auto i) {
        const Vector slot = _mm256_packus_epi16(_mm256_srli_epi16(windows[i][0], 12),
                                                _mm256_srli_epi16(windows[i][1], 12));
        const Vector scale = look_up(scales_, slot);
        windows[i][0] = _mm256_mullo_epi16(windows[i][0], _mm256_unpacklo_epi8(scale, zero));
        windows[i][1] = _mm256_mullo_epi16(windows[i][1], _mm256_unpackhi_epi8(scale, zero));
        bits[i] = _mm256_add_epi8(bits[i], look_up(lengths_, slot));
        symbols[i].nth[nth] = look_up(symbols_, slot);
      });
    });
    unroll<kCount>([&](auto i) { groups[i].consume(bits[i], words); });
    unroll<kCount>([&](auto i) { emit(symbols[i]); });
  }

 private:
  // The coming 16 bits of each lane.
  VORAZ_INLINE static void open_windows(const Group& group, Vector (&windows)[2]) {
    // 2^(16 - unread), a byte at a time. It overflows to zero where `next` is the whole window.
    const Vector low =
        look_up(_mm256_setr_epi64x(0, 0x0204081020408000, 0, 0x0204081020408000), group.unread);
    const Vector high =
        look_up(_mm256_setr_epi64x(0x0204081020408000, 1, 0x0204081020408000, 1), group.unread);
    const Vector scale[2] = {_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)};
    unroll<2>([&](auto half) {
      windows[half] = _mm256_mullo_epi16(group.current[half], scale[half]) |
                      _mm256_mulhi_epu16(group.next[half], scale[half]) |
                      (group.next[half] & _mm256_cmpeq_epi16(scale[half], _mm256_setzero_si256()));
    });
  }

  Vector symbols_;
  Vector lengths_;
  Vector scales_;  // 2^length
};

template <class Body>
VORAZ_INLINE auto with_decoder(const ShortDecoding& tier, Body&& body) {
  return body(ShortDecoder(tier));
}

template <std::size_t kRows>
class ShortEncoder {
 public:
  using Group = EncoderGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kShortStepBytes;

  explicit ShortEncoder(const ShortEncoding& tier)
      : indices_(tier.index, tier.range),
        codes_(table_at(tier.code)),
        scales_(look_up(_mm256_set1_epi64x(0x1008040201), table_at(tier.length))) {}

  VORAZ_INLINE void step(Group& group, const Byte* input, Byte*& words,
                         std::uint64_t* marks) const {
    const Vector zero = _mm256_setzero_si256();
    Vector full[2];
    Vector leaving[2];
    unroll<2>([&](auto half) {
      const Line bytes = Line::load(input + half * kStepBytes);
      const Line indices = {indices_[bytes.low], indices_[bytes.high]};
      marks[half] = indices.marks_equal(Line::splat(0));
      const Vector low = halves_apart(indices.low);
      const Vector high = halves_apart(indices.high);
      const Pairs early =
          pairs_of(_mm256_permute4x64_epi64(_mm256_unpacklo_epi64(low, high), 0xD8));
      const Pairs late = pairs_of(_mm256_permute4x64_epi64(_mm256_unpackhi_epi64(low, high), 0xD8));
      const Vector quad = _mm256_mullo_epi16(early.code, late.scale) | late.code;

      // The scale of four codes can overflow, so it is applied in two parts. If the first leaves
      // the word, the second cannot.
      const Vector scale = group.scale[half];
      const Vector midway = _mm256_mullo_epi16(scale, late.scale);
      const Vector turned = midway | _mm256_mulhi_epu16(scale, late.scale);
      full[half] = _mm256_cmpeq_epi16(_mm256_mullo_epi16(midway, early.scale), zero);
      group.scale[half] =
          _mm256_mullo_epi16(turned, early.scale) | _mm256_mulhi_epu16(turned, early.scale);

      const Vector current = group.current[half] | _mm256_mullo_epi16(quad, scale);
      leaving[half] = group.next[half];
      group.next[half] = by_sign(full[half], current, leaving[half]);
      group.current[half] =
          _mm256_andnot_si256(full[half], current) | _mm256_mulhi_epu16(quad, scale);
    });
    write_words(full, leaving, words);
  }

 private:
  struct Pairs {
    Vector code;
    Vector scale;  // 2^length
  };

  // Within each 16 bytes, the first pairs of the four lanes and then their second pairs.
  VORAZ_INLINE static Vector halves_apart(Vector quads) {
    constexpr Byte kOrder[16] = {0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15};
    return look_up(quads, table_at(kOrder));
  }

  [[nodiscard]] VORAZ_INLINE Pairs pairs_of(Vector indices) const {
    const Vector scales = look_up(scales_, indices);
    const Vector second_scale = _mm256_srli_epi16(scales, 8);
    return {_mm256_maddubs_epi16(second_scale | words_of(0x100), look_up(codes_, indices)),
            _mm256_maddubs_epi16(scales, second_scale)};
  }

  ByteTable<kRows> indices_;
  Vector codes_;
  Vector scales_;
};

template <class Body>
VORAZ_INLINE auto with_encoder(const ShortEncoding& tier, Body&& body) {
  return with_at_least<1, 3, 7, 16>(tier.range.span / 16 + 1,
                                    [&](auto rows) { return body(ShortEncoder<rows>(tier)); });
}

}  // namespace voraz::kernels::avx2
