// A group is one register, and the whole table sits in three more: no step looks into memory.
#pragma once

#include "kernels/avx512/line.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// Takes `bits` from each lane, and refills those that run short.
VORAZ_INLINE void consume(VectorGroup& group, Vector bits, const Byte*& words) {
  const Vector unread = _mm512_sub_epi16(group.unread, bits);
  const std::uint32_t refills = _mm512_movepi16_mask(unread);
  group.unread = _mm512_and_si512(unread, words_of(15));
  group.current = _mm512_mask_mov_epi16(group.current, refills, group.next);
  group.next = _mm512_mask_expand_epi16(group.next, refills, Line::in_register(vector_at(words)));
  words += 2 * count_marks(refills);
}

class Decoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = kMaxGroups;
  static constexpr std::size_t kBytes = kStepBytes;

  explicit Decoder(const TierDecoding& tier)
      : lower_symbols_(vector_at(tier.symbol)), upper_symbols_(vector_at(tier.symbol + 64)) {
    // In a complete code the seventh bit never decides a length.
    Byte lengths[64];
    for (std::size_t prefix = 0; prefix < 64; ++prefix) lengths[prefix] = tier.length[2 * prefix];
    lengths_ = vector_at(lengths);
  }

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* groups, const Byte*& words, Emit&& emit) const {
    Pair pairs[kCount];
    unroll<kCount>([&](auto i) { pairs[i] = read(groups[i], kLowBytes, kLowBytes); });
    unroll<kCount>([&](auto i) { consume(groups[i], pairs[i].bits, words); });
    unroll<kCount>([&](auto i) { emit(symbols_of(pairs[i])); });
  }

  VORAZ_INLINE Line partial_step(Group& group, const Byte*& words, std::size_t count) const {
    const Pair pair = read(group, kLowBytes & low_bits(count), kLowBytes & low_bits(count - 1));
    consume(group, pair.bits, words);
    return symbols_of(pair);
  }

 private:
  struct Pair {
    Vector first;  // windows of 16 bits that start at each code
    Vector second;
    Vector bits;
  };

  // The masks give the lanes that read a first and a second code, by their low bytes.
  [[nodiscard]] VORAZ_INLINE Pair read(const Group& group, std::uint64_t firsts,
                                       std::uint64_t seconds) const {
    const Vector first = _mm512_shrdv_epi16(group.next, group.current, group.unread);
    const Vector first_length =
        _mm512_maskz_permutexvar_epi8(firsts, _mm512_srli_epi16(first, 10), lengths_);
    const Vector second = _mm512_sllv_epi16(first, first_length);
    const Vector second_length =
        _mm512_maskz_permutexvar_epi8(seconds, _mm512_srli_epi16(second, 10), lengths_);
    // Left to itself, GCC 12 passes a length through the stack when four groups run abreast.
    return {first, second, Line::in_register(_mm512_add_epi16(first_length, second_length))};
  }

  [[nodiscard]] VORAZ_INLINE Line symbols_of(const Pair& pair) const {
    // The look-up ignores the top bit of each byte.
    const Vector slots = _mm512_mask_mov_epi8(_mm512_srli_epi16(pair.second, 1), kLowBytes,
                                              _mm512_srli_epi16(pair.first, 9));
    return {_mm512_permutex2var_epi8(lower_symbols_, slots, upper_symbols_)};
  }

  Vector lower_symbols_;
  Vector upper_symbols_;
  Vector lengths_;
};

template <class Body>
VORAZ_INLINE auto with_decoder(const TierDecoding& tier, Body&& body) {
  return body(Decoder(tier));
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
