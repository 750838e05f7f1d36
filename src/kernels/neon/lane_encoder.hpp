// The decoder's steps in reverse. The codes take one, two or four look-ups of 64 entries.
#pragma once

#include "kernels/neon/line.hpp"

namespace voraz::kernels::neon {

// A table by byte value, which is zero outside a range of at most 64 * kTables values.
template <std::size_t kTables>
class ByteTable {
 public:
  ByteTable(const Byte* entries, SymbolRange range) : first_(vdupq_n_u8(range.first)) {
    Byte wrapped[512];
    std::memcpy(wrapped, entries, 256);
    std::memcpy(wrapped + 256, entries, 256);
    unroll<kTables>([&](auto i) { tables_[i] = vld1q_u8_x4(wrapped + range.first + 64 * i); });
  }

  // An index past a table gives zero.
  VORAZ_INLINE uint8x16_t operator[](uint8x16_t bytes) const {
    const uint8x16_t index = bytes - first_;
    uint8x16_t entries = vqtbl4q_u8(tables_[0], index);
    unroll<kTables - 1>([&](auto i) {
      entries |= vqtbl4q_u8(tables_[i + 1], index - static_cast<Byte>(64 * (i + 1)));
    });
    return entries;
  }

 private:
  uint8x16x4_t tables_[kTables];
  uint8x16_t first_;
};

// Each word's two codes as one, the lower byte's first.
VORAZ_INLINE uint16x8_t pairs_of(uint8x16_t codes, uint8x16_t lengths) {
  const uint16x8_t both = vreinterpretq_u16_u8(codes);
  const int16x8_t second_length = vshrq_n_s16(vreinterpretq_s16_u8(lengths), 8);
  return vsraq_n_u16(vshlq_u16(both & 0xFF, second_length), both, 8);
}

// The words that a step pushes out of its lanes.
class Overflow {
 public:
  // Puts codes in front of eight lanes. `lengths` has two parts for each, of 16 bits at most.
  VORAZ_INLINE void put(VectorGroup& group, std::size_t i, uint16x8_t codes, uint8x16_t lengths) {
    const int16x8_t unread = group.unread[i];
    const int16x8_t filled = vpadalq_s8(unread, vreinterpretq_s8_u8(lengths));
    const uint16x8_t current = group.current[i] | vshlq_u16(codes, unread);
    full_[i] = vcgtq_s16(filled, vdupq_n_s16(15));
    leaving_[i] = group.next[i];
    group.next[i] = vbslq_u16(full_[i], current, leaving_[i]);
    group.current[i] = vbslq_u16(full_[i], vshlq_u16(codes, unread - 16), current);
    group.unread[i] = filled & 15;
  }

  VORAZ_INLINE void write(Byte*& words) const {
    const std::uint32_t marks = to_marks(full_);
    const std::uint64_t counts = Line::counts_by_byte(marks);
    unroll<4>([&](auto from_last) {
      constexpr std::size_t kAt = 3 - from_last;
      const Byte* const order = kCompressWords.by_mask[static_cast<Byte>(marks >> 8 * kAt)];
      vst1q_u8(words - 16, vqtbl1q_u8(vreinterpretq_u8_u16(leaving_[kAt]), vld1q_u8(order)));
      words -= 2 * (counts >> 8 * kAt & 0xFF);
    });
  }

 private:
  uint16x8_t full_[4];
  uint16x8_t leaving_[4];
};

template <std::size_t kTables>
class Encoder {
 public:
  using Group = VectorGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kStepBytes;

  explicit Encoder(const TierEncoding& tier)
      : codes_(tier.code_xor_escape, tier.range), escape_code_(vdupq_n_u8(tier.escape_code)) {}

  VORAZ_INLINE void step(Group& group, const Byte* line, Byte*& words, std::uint64_t* marks) const {
    *marks = advance<false>(group, line, words, kStepBytes);
  }

  VORAZ_INLINE std::uint64_t partial_step(Group& group, const Byte* line, Byte*& words,
                                          std::size_t count) const {
    return advance<true>(group, line, words, count);
  }

 private:
  template <bool kPartial>
  VORAZ_INLINE std::uint64_t advance(Group& group, const Byte* line, Byte*& words,
                                     std::size_t count) const {
    uint8x16_t escapes[4];
    Overflow overflow;
    unroll<4>([&](auto i) {
      const uint8x16_t differences = codes_[vld1q_u8(line + 16 * i)];
      escapes[i] = vceqzq_u8(differences);
      uint8x16_t marked = differences ^ escape_code_;
      if constexpr (kPartial) {
        marked = vbslq_u8(before(count, 16 * i, 1), marked, vdupq_n_u8(TierEncoding::kEmptyCode));
      }
      const uint8x16_t lengths = 7 - vclzq_u8(marked);
      const uint8x16_t codes = marked ^ vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(lengths));
      overflow.put(group, i, pairs_of(codes, lengths), lengths);
    });
    overflow.write(words);
    return to_marks(escapes[0], escapes[1], escapes[2], escapes[3]);
  }

  ByteTable<kTables> codes_;
  uint8x16_t escape_code_;
};

template <class Body>
VORAZ_INLINE auto with_encoder(const TierEncoding& tier, Body&& body) {
  return with_at_least<1, 2, 4>((tier.range.span + 63) / 64,
                                [&](auto tables) { return body(Encoder<tables>(tier)); });
}

}  // namespace voraz::kernels::neon
