// The decoder's steps in reverse. The codes take one, two or four look-ups of 64 entries.
#pragma once

#include "kernels/neon/line.hpp"

namespace voraz::kernels::neon {

template <std::size_t kTables>
class Encoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = 1;

  explicit Encoder(const TierEncoding& tier)
      : first_(vdupq_n_u8(tier.first)), escape_code_(vdupq_n_u8(tier.escape_code)) {
    Byte wrapped[512];
    std::memcpy(wrapped, tier.code_xor_escape, 256);
    std::memcpy(wrapped + 256, tier.code_xor_escape, 256);
    unroll<kTables>([&](auto i) { codes_[i] = vld1q_u8_x4(wrapped + tier.first + 64 * i); });
  }

  VORAZ_INLINE std::uint64_t step(Group& group, const Byte* line, Byte*& words) const {
    return advance<false>(group, line, words, kStepBytes);
  }

  VORAZ_INLINE std::uint64_t partial_step(Group& group, const Byte* line, Byte*& words,
                                          std::size_t count) const {
    return advance<true>(group, line, words, count);
  }

 private:
  // An index past a table gives zero, which is the escape.
  [[nodiscard]] VORAZ_INLINE uint8x16_t codes_of(uint8x16_t bytes) const {
    const uint8x16_t index = bytes - first_;
    uint8x16_t codes = vqtbl4q_u8(codes_[0], index);
    unroll<kTables - 1>([&](auto i) {
      codes |= vqtbl4q_u8(codes_[i + 1], index - static_cast<Byte>(64 * (i + 1)));
    });
    return codes;
  }

  template <bool kPartial>
  VORAZ_INLINE std::uint64_t advance(Group& group, const Byte* line, Byte*& words,
                                     std::size_t count) const {
    uint8x16_t escapes[4];
    uint16x8_t full[4];
    uint16x8_t leaving[4];
    unroll<4>([&](auto i) {
      const uint8x16_t differences = codes_of(vld1q_u8(line + 16 * i));
      escapes[i] = vceqzq_u8(differences);
      uint8x16_t marked = differences ^ escape_code_;
      if constexpr (kPartial) {
        marked = vbslq_u8(before(count, 16 * i, 1), marked, vdupq_n_u8(TierEncoding::kEmptyCode));
      }
      const uint8x16_t lengths = 7 - vclzq_u8(marked);
      const uint16x8_t codes =
          vreinterpretq_u16_u8(marked ^ vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(lengths)));
      const int16x8_t second_length = vshrq_n_s16(vreinterpretq_s16_u8(lengths), 8);
      const uint16x8_t pair = vsraq_n_u16(vshlq_u16(codes & 0xFF, second_length), codes, 8);

      const int16x8_t unread = group.unread[i];
      const int16x8_t filled = vpadalq_s8(unread, vreinterpretq_s8_u8(lengths));
      const uint16x8_t current = group.current[i] | vshlq_u16(pair, unread);
      full[i] = vcgtq_s16(filled, vdupq_n_s16(15));
      leaving[i] = group.next[i];
      group.next[i] = vbslq_u16(full[i], current, leaving[i]);
      group.current[i] = vbslq_u16(full[i], vshlq_u16(pair, unread - 16), current);
      group.unread[i] = filled & 15;
    });

    const std::uint32_t marks = to_marks(full);
    const std::uint64_t counts = Line::counts_by_byte(marks);
    unroll<4>([&](auto from_last) {
      constexpr std::size_t kAt = 3 - from_last;
      const Byte* const shuffle = kCompressWords.by_mask[static_cast<Byte>(marks >> 8 * kAt)];
      vst1q_u8(words - 16, vqtbl1q_u8(vreinterpretq_u8_u16(leaving[kAt]), vld1q_u8(shuffle)));
      words -= 2 * (counts >> 8 * kAt & 0xFF);
    });
    return to_marks(escapes[0], escapes[1], escapes[2], escapes[3]);
  }

  uint8x16x4_t codes_[kTables];
  uint8x16_t first_;
  uint8x16_t escape_code_;
};

template <class Body>
VORAZ_INLINE auto with_encoder(const TierEncoding& tier, Body&& body) {
  return with_at_least<1, 2, 4>((tier.span + 63) / 64,
                                [&](auto tables) { return body(Encoder<tables>(tier)); });
}

}  // namespace voraz::kernels::neon
