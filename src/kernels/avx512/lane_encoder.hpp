// The decoder's steps in reverse, with the codes in one, two or four registers.
#pragma once

#include "kernels/avx512/byte_table.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// Puts up to 16 bits in front of each lane, and writes the words that this pushes out.
VORAZ_INLINE void put(VectorGroup& group, Vector codes, Vector bits, Byte*& words) {
  const Vector current = _mm512_or_si512(group.current, _mm512_sllv_epi16(codes, group.unread));
  const Vector overflow = _mm512_shldv_epi16(_mm512_setzero_si512(), codes, group.unread);
  const Vector filled = _mm512_add_epi16(group.unread, bits);
  const std::uint32_t full = _mm512_cmpgt_epi16_mask(filled, words_of(15));
  const std::size_t count = count_marks(full);
  words -= 2 * count;
  _mm512_mask_storeu_epi16(words, _bzhi_u32(~0U, static_cast<unsigned>(count)),
                           _mm512_mask_compress_epi16(group.next, full, group.next));
  group.next = _mm512_mask_mov_epi16(group.next, full, current);
  group.current = _mm512_mask_mov_epi16(current, full, overflow);
  group.unread = _mm512_and_si512(filled, words_of(15));
}

template <std::size_t kRegisters>
class Encoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = kMaxGroups;
  static constexpr std::size_t kBytes = kStepBytes;

  explicit Encoder(const TierEncoding& tier)
      : codes_(tier.code_xor_escape, tier.range), escape_code_(bytes_of(tier.escape_code)) {
    // By a marked code's top six bits, which are all zero only for a one-bit code.
    Byte lengths[64];
    for (unsigned top = 0; top < 64; ++top) {
      lengths[top] = static_cast<Byte>(31 - __builtin_clz(top << 2 | 2));
    }
    lengths_ = vector_at(lengths);
  }

  VORAZ_INLINE void step(Group& group, const Byte* line, Byte*& words, std::uint64_t* marks) const {
    *marks = advance(group, line, words, ~std::uint64_t{0});
  }

  VORAZ_INLINE std::uint64_t partial_step(Group& group, const Byte* line, Byte*& words,
                                          std::size_t count) const {
    return advance(group, line, words, low_bits(count));
  }

 private:
  VORAZ_INLINE std::uint64_t advance(Group& group, const Byte* line, Byte*& words,
                                     std::uint64_t present) const {
    const Vector zero = _mm512_setzero_si512();
    const Vector differences = codes_[vector_at(line)];
    const Vector codes = _mm512_xor_si512(differences, escape_code_);
    const Vector lengths =
        _mm512_maskz_permutexvar_epi8(present, _mm512_srli_epi16(codes, 2), lengths_);
    const Vector bits = _mm512_maddubs_epi16(lengths, bytes_of(1));

    // Funnel shifts take just the low `length` bits of each code, which leaves its mark behind.
    // They read only the low four bits of a count, so `lengths` serves for the first code.
    Vector pair =
        _mm512_shrdv_epi16(zero, _mm512_srli_epi16(codes, 8), _mm512_srli_epi16(lengths, 8));
    pair = _mm512_shrdv_epi16(pair, codes, lengths);
    pair = _mm512_shldv_epi16(zero, pair, bits);

    put(group, pair, bits, words);
    return _mm512_cmpeq_epi8_mask(differences, zero);
  }

  ByteTable<kRegisters> codes_;
  Vector escape_code_;
  Vector lengths_;
};

template <class Body>
VORAZ_INLINE auto with_encoder(const TierEncoding& tier, Body&& body) {
  return with_at_least<1, 2, 4>(tier.range.span / 64 + 1,
                                [&](auto registers) { return body(Encoder<registers>(tier)); });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
