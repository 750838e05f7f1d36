// A group is four registers of eight lanes. Look-ups work on bytes, sixteen lanes at a time.
#pragma once

#include "kernels/neon/line.hpp"

namespace voraz::kernels::neon {

// The coming 16 bits of eight lanes.
VORAZ_INLINE uint16x8_t window_of(const VectorGroup& group, std::size_t i) {
  return vshlq_u16(group.current[i], 16 - group.unread[i]) |
         vshlq_u16(group.next[i], -group.unread[i]);
}

VORAZ_INLINE void refill(VectorGroup& group, const uint16x8_t (&refills)[4], const Byte*& words) {
  const std::uint32_t marks = to_marks(refills);
  const std::uint64_t counts = Line::counts_by_byte(marks);
  unroll<4>([&](auto i) {
    const uint8x16_t shuffle = vld1q_u8(kExpandWords.by_mask[static_cast<Byte>(marks >> 8 * i)]);
    group.current[i] = vbslq_u16(refills[i], group.next[i], group.current[i]);
    group.next[i] = vreinterpretq_u16_u8(
        vqtbx1q_u8(vreinterpretq_u8_u16(group.next[i]), vld1q_u8(words), shuffle));
    words += 2 * (counts >> 8 * i & 0xFF);
  });
}

class Decoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kStepBytes;

  // In a complete code the seventh bit never decides a length, so every other one is enough.
  explicit Decoder(const TierDecoding& tier)
      : lower_symbols_(vld1q_u8_x4(tier.symbol)), upper_symbols_(vld1q_u8_x4(tier.symbol + 64)) {
    unroll<4>([&](auto i) { lengths_.val[i] = vld2q_u8(tier.length + 32 * i).val[0]; });
  }

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* group, const Byte*& words, Emit&& emit) const {
    emit(advance<false>(*group, words, kStepBytes));
  }

  VORAZ_INLINE Line partial_step(Group& group, const Byte*& words, std::size_t count) const {
    return advance<true>(group, words, count);
  }

 private:
  // `top` holds the next eight bits.
  [[nodiscard]] VORAZ_INLINE uint8x16_t length_of(uint8x16_t top) const {
    return vqtbl4q_u8(lengths_, vshrq_n_u8(top, 2));
  }

  [[nodiscard]] VORAZ_INLINE uint8x16_t symbol_of(uint8x16_t top) const {
    const uint8x16_t slot = vshrq_n_u8(top, 1);
    return vqtbl4q_u8(lower_symbols_, slot) | vqtbl4q_u8(upper_symbols_, slot ^ 64);
  }

  template <bool kPartial>
  VORAZ_INLINE Line advance(Group& group, const Byte*& words, std::size_t count) const {
    Line line;
    uint16x8_t refills[4];
    unroll<2>([&](auto half) {
      const uint8x16_t low_lanes = vreinterpretq_u8_u16(window_of(group, 2 * half));
      const uint8x16_t high_lanes = vreinterpretq_u8_u16(window_of(group, 2 * half + 1));
      const uint8x16_t first = vuzp2q_u8(low_lanes, high_lanes);
      const uint8x16_t following = vuzp1q_u8(low_lanes, high_lanes);
      uint8x16_t first_length = length_of(first);
      const int8x16_t shift = vreinterpretq_s8_u8(first_length);
      const uint8x16_t second = vshlq_u8(first, shift) | vshlq_u8(following, shift - 8);
      uint8x16_t second_length = length_of(second);
      if constexpr (kPartial) {
        first_length &= before(count, 32 * half, 2);
        second_length &= before(count, 32 * half + 1, 2);
      }
      const int8x16_t bits = vreinterpretq_s8_u8(first_length + second_length);
      const int16x8_t unread[2] = {vsubw_s8(group.unread[2 * half], vget_low_s8(bits)),
                                   vsubw_high_s8(group.unread[2 * half + 1], bits)};
      unroll<2>([&](auto i) {
        refills[2 * half + i] = vcltzq_s16(unread[i]);
        group.unread[2 * half + i] = unread[i] & 15;
      });
      const uint8x16_t even = symbol_of(first);
      const uint8x16_t odd = symbol_of(second);
      line.quarter[2 * half] = vzip1q_u8(even, odd);
      line.quarter[2 * half + 1] = vzip2q_u8(even, odd);
    });

    refill(group, refills, words);
    return line;
  }

  uint8x16x4_t lower_symbols_;
  uint8x16x4_t upper_symbols_;
  uint8x16x4_t lengths_;
};

template <class Body>
VORAZ_INLINE auto with_decoder(const TierDecoding& tier, Body&& body) {
  return body(Decoder(tier));
}

}  // namespace voraz::kernels::neon
