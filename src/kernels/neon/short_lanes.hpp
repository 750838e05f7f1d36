// With codes of at most four bits, every look-up takes one register.
#pragma once

#include "kernels/neon/lane_decoder.hpp"
#include "kernels/neon/lane_encoder.hpp"

namespace voraz::kernels::neon {

class ShortDecoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kShortStepBytes;

  explicit ShortDecoder(const ShortDecoding& tier)
      : symbols_(vld1q_u8(tier.symbol)), lengths_(vld1q_u8(tier.length)) {}

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* group, const Byte*& words, Emit&& emit) const {
    uint16x8_t refills[4];
    unroll<2>([&](auto half) {
      const uint8x16_t low_lanes = vreinterpretq_u8_u16(window_of(*group, 2 * half));
      const uint8x16_t high_lanes = vreinterpretq_u8_u16(window_of(*group, 2 * half + 1));
      const uint8x16_t top = vuzp2q_u8(low_lanes, high_lanes);
      const uint8x16_t following = vuzp1q_u8(low_lanes, high_lanes);
      int8x16_t bits = {};
      uint8x16_t symbols[4];
      unroll<4>([&](auto nth) {
        const uint8x16_t slot = vshrq_n_u8(vshlq_u8(top, bits) | vshlq_u8(following, bits - 8), 4);
        symbols[nth] = vqtbl1q_u8(symbols_, slot);
        bits += vreinterpretq_s8_u8(vqtbl1q_u8(lengths_, slot));
      });
      const int16x8_t unread[2] = {vsubw_s8(group->unread[2 * half], vget_low_s8(bits)),
                                   vsubw_high_s8(group->unread[2 * half + 1], bits)};
      unroll<2>([&](auto i) {
        refills[2 * half + i] = vcltzq_s16(unread[i]);
        group->unread[2 * half + i] = unread[i] & 15;
      });
      const uint8x16x2_t even = vzipq_u8(symbols[0], symbols[2]);
      const uint8x16x2_t odd = vzipq_u8(symbols[1], symbols[3]);
      emit(Line{vzip1q_u8(even.val[0], odd.val[0]), vzip2q_u8(even.val[0], odd.val[0]),
                vzip1q_u8(even.val[1], odd.val[1]), vzip2q_u8(even.val[1], odd.val[1])});
    });
    refill(*group, refills, words);
  }

 private:
  uint8x16_t symbols_;
  uint8x16_t lengths_;
};

template <class Body>
VORAZ_INLINE auto with_decoder(const ShortDecoding& tier, Body&& body) {
  return body(ShortDecoder(tier));
}

template <std::size_t kTables>
class ShortEncoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kShortStepBytes;

  explicit ShortEncoder(const ShortEncoding& tier)
      : indices_(tier.index, tier.range),
        codes_(vld1q_u8(tier.code)),
        lengths_(vld1q_u8(tier.length)) {}

  VORAZ_INLINE void step(Group& group, const Byte* input, Byte*& words,
                         std::uint64_t* marks) const {
    Overflow overflow;
    unroll<2>([&](auto line) {
      uint8x16_t escapes[4];
      uint8x16_t pairs[4];
      uint8x16_t pair_lengths[4];
      unroll<4>([&](auto i) {
        const uint8x16_t indices = indices_[vld1q_u8(input + line * kStepBytes + 16 * i)];
        const uint8x16_t lengths = vqtbl1q_u8(lengths_, indices);
        escapes[i] = vceqzq_u8(indices);
        pairs[i] = vreinterpretq_u8_u16(pairs_of(vqtbl1q_u8(codes_, indices), lengths));
        pair_lengths[i] = lengths;
      });
      // A pair fits a byte, so pairs combine just as codes do.
      unroll<2>([&](auto i) {
        const uint8x16_t lengths = vpaddq_u8(pair_lengths[2 * i], pair_lengths[2 * i + 1]);
        overflow.put(group, 2 * line + i,
                     pairs_of(vuzp1q_u8(pairs[2 * i], pairs[2 * i + 1]), lengths), lengths);
      });
      marks[line] = to_marks(escapes[0], escapes[1], escapes[2], escapes[3]);
    });
    overflow.write(words);
  }

 private:
  ByteTable<kTables> indices_;
  uint8x16_t codes_;
  uint8x16_t lengths_;
};

template <class Body>
VORAZ_INLINE auto with_encoder(const ShortEncoding& tier, Body&& body) {
  return with_at_least<1, 4>((tier.range.span + 63) / 64,
                             [&](auto tables) { return body(ShortEncoder<tables>(tier)); });
}

}  // namespace voraz::kernels::neon
