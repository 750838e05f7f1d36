// AVX2 has no 16-bit variable shift, so every bit count is held as a power of two and multiplied.
#pragma once

#include "kernels/avx2/line.hpp"

namespace voraz::kernels::avx2 {

struct EncoderGroup {
  Vector current[2];
  Vector next[2];
  Vector scale[2];  // 2^unread

  VORAZ_INLINE void load(const LaneGroup& from) {
    std::uint16_t scales[kGroupLanes];
    for (std::size_t lane = 0; lane < kGroupLanes; ++lane) {
      scales[lane] = static_cast<std::uint16_t>(1U << from.unread[lane]);
    }
    unroll<2>([&](auto half) {
      current[half] = voraz::load<Vector>(from.current + 16 * half);
      next[half] = voraz::load<Vector>(from.next + 16 * half);
      scale[half] = voraz::load<Vector>(scales + 16 * half);
    });
  }

  VORAZ_INLINE void save(LaneGroup& to) const {
    unroll<2>([&](auto half) {
      store(to.current + 16 * half, current[half]);
      store(to.next + 16 * half, next[half]);
      // A de Bruijn sequence puts a different number in the top four bits for each power of two.
      const Vector hash = _mm256_srli_epi16(_mm256_mullo_epi16(scale[half], words_of(0x09AF)), 12);
      constexpr Byte kLogs[16] = {0, 1, 2, 5, 3, 9, 6, 11, 15, 4, 8, 10, 14, 7, 13, 12};
      store(to.unread + 16 * half, look_up(table_at(kLogs), hash));
    });
  }
};

// A table by byte value, which is zero outside a range of fewer than 16 * kRows values.
template <std::size_t kRows>
class ByteTable {
 public:
  ByteTable(const Byte* entries, SymbolRange range) : first_(bytes_of(range.first)) {
    Byte wrapped[512];
    std::memcpy(wrapped, entries, 256);
    std::memcpy(wrapped + 256, entries, 16 * kRows);
    table_ = WideTable<kRows>(wrapped + range.first);
  }

  VORAZ_INLINE Vector operator[](Vector bytes) const {
    return table_[_mm256_min_epu8(_mm256_sub_epi8(bytes, first_), bytes_of(16 * kRows - 1))];
  }

 private:
  WideTable<kRows> table_;
  Vector first_;
};

template <>
class ByteTable<16> {
 public:
  ByteTable(const Byte* entries, SymbolRange /*range*/) : lower_(entries), upper_(entries + 128) {}

  VORAZ_INLINE Vector operator[](Vector bytes) const {
    const Vector index = bytes & bytes_of(0x7F);
    return by_sign(bytes, upper_[index], lower_[index]);
  }

 private:
  WideTable<8> lower_;
  WideTable<8> upper_;
};

VORAZ_INLINE void write_words(const Vector (&full)[2], const Vector (&leaving)[2], Byte*& words) {
  // Packing orders the mask's bytes as lanes 0-7, 16-23, 8-15, 24-31.
  const std::uint32_t fulls = sign_bits(_mm256_packs_epi16(full[0], full[1]));
  unroll<2>([&](auto from_last) {
    constexpr int kHalf = 1 - from_last;
    const std::size_t low = std::rotr(fulls, 8 * kHalf - 4) & 0xFF0;
    const std::size_t high = std::rotr(fulls, 8 * kHalf + 12) & 0xFF0;
    const auto* shuffles = reinterpret_cast<const Byte*>(&kCompressWords);
    const Vector packed = look_up(leaving[kHalf], halves_at(shuffles + low, shuffles + high));
    store(words - 16, _mm256_extracti128_si256(packed, 1));
    words -= 2 * count_marks(high);
    store(words - 16, _mm256_castsi256_si128(packed));
    words -= 2 * count_marks(low);
  });
}

template <std::size_t kRows>
class Encoder {
 public:
  using Group = EncoderGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kStepBytes;

  explicit Encoder(const TierEncoding& tier)
      : codes_(tier.code_xor_escape, tier.range), escape_code_(bytes_of(tier.escape_code)) {}

  VORAZ_INLINE void step(Group& group, const Byte* line, Byte*& words, std::uint64_t* marks) const {
    const Line codes = codes_of(line);
    put(group, {codes.low ^ escape_code_, codes.high ^ escape_code_}, words);
    *marks = codes.marks_equal(Line::splat(0));
  }

  VORAZ_INLINE std::uint64_t partial_step(Group& group, const Byte* line, Byte*& words,
                                          std::size_t count) const {
    const Vector offsets = _mm256_setr_epi64x(0x0706050403020100, 0x0F0E0D0C0B0A0908,
                                              0x1716151413121110, 0x1F1E1D1C1B1A1918);
    const auto trim = [&](Vector codes, int first) {
      return _mm256_blendv_epi8(bytes_of(TierEncoding::kEmptyCode), codes ^ escape_code_,
                                before(count, offsets | bytes_of(first)));
    };
    const Line codes = codes_of(line);
    put(group, {trim(codes.low, 0), trim(codes.high, 32)}, words);
    return codes.marks_equal(Line::splat(0));
  }

 private:
  VORAZ_INLINE Line codes_of(const Byte* line) const {
    const Line bytes = Line::load(line);
    return {codes_[bytes.low], codes_[bytes.high]};
  }

  // Each byte's leading bit, which for a marked code is 2^length.
  VORAZ_INLINE static Vector leading_bit(Vector bytes) {
    constexpr Byte kLow[16] = {0, 1, 2, 2, 4, 4, 4, 4, 8, 8, 8, 8, 8, 8, 8, 8};
    constexpr Byte kHigh[16] = {0,   16,  32,  32,  64,  64,  64,  64,
                                128, 128, 128, 128, 128, 128, 128, 128};
    return _mm256_max_epu8(look_up(table_at(kLow), bytes),
                           look_up(table_at(kHigh), _mm256_srli_epi16(bytes, 4) & bytes_of(15)));
  }

  VORAZ_INLINE static void put(Group& group, const Line& marked_codes, Byte*& words) {
    Vector full[2];
    Vector leaving[2];
    unroll<2>([&](auto half) {
      const Vector marked = half == 0 ? marked_codes.low : marked_codes.high;
      const Vector scales = leading_bit(marked);
      const Vector second_scale = _mm256_srli_epi16(scales, 8);
      const Vector pair = _mm256_maddubs_epi16(second_scale | words_of(0x100), marked ^ scales);
      const Vector pair_scale = _mm256_mullo_epi16(scales & words_of(0xFF), second_scale);

      const Vector scale = group.scale[half];
      const Vector current = group.current[half] | _mm256_mullo_epi16(pair, scale);
      const Vector grown = _mm256_mullo_epi16(scale, pair_scale);
      full[half] = _mm256_cmpeq_epi16(grown, _mm256_setzero_si256());
      leaving[half] = group.next[half];
      group.scale[half] = grown | _mm256_mulhi_epu16(scale, pair_scale);
      group.next[half] = by_sign(full[half], current, leaving[half]);
      group.current[half] = by_sign(full[half], _mm256_mulhi_epu16(pair, scale), current);
    });

    write_words(full, leaving, words);
  }

  ByteTable<kRows> codes_;
  Vector escape_code_;
};

template <class Body>
VORAZ_INLINE auto with_encoder(const TierEncoding& tier, Body&& body) {
  return with_at_least<1, 2, 4, 6, 8, 16>(tier.range.span / 16 + 1,
                                          [&](auto rows) { return body(Encoder<rows>(tier)); });
}

}  // namespace voraz::kernels::avx2
