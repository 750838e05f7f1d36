// A line of 64 bytes in four NEON registers.
#pragma once

#include <arm_neon.h>

#include "kernels/generic/patch.hpp"
#include "kernels/generic/shuffles.hpp"

namespace voraz::kernels::neon {

VORAZ_INLINE uint8x16_t own_bits() { return vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)); }

VORAZ_INLINE U8s pick(U8s table, U8s indices) { return vqtbl1q_u8(table, indices); }

// One bit for each of 64 bytes that are all ones or all zeros.
VORAZ_INLINE std::uint64_t to_marks(uint8x16_t a, uint8x16_t b, uint8x16_t c, uint8x16_t d) {
  const uint8x16_t bits = own_bits();
  const uint8x16_t quads = vpaddq_u8(vpaddq_u8(a & bits, b & bits), vpaddq_u8(c & bits, d & bits));
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(quads, quads)), 0);
}

// One bit for each of a group's lanes.
VORAZ_INLINE std::uint32_t to_marks(const uint16x8_t (&lanes)[4]) {
  const auto narrow = [](uint16x8_t low, uint16x8_t high) {
    return vuzp1q_u8(vreinterpretq_u8_u16(low), vreinterpretq_u8_u16(high)) & own_bits();
  };
  uint8x16_t sums = vpaddq_u8(narrow(lanes[0], lanes[1]), narrow(lanes[2], lanes[3]));
  sums = vpaddq_u8(sums, sums);
  return vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(sums, sums)), 0);
}

// All ones in those of the 16 bytes at `offset` that are among a line's first `count`.
VORAZ_INLINE uint8x16_t before(std::size_t count, std::size_t offset, Byte spacing) {
  const uint8x16_t ramp = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return vcltq_u8(ramp * spacing + static_cast<Byte>(offset), vdupq_n_u8(static_cast<Byte>(count)));
}

struct Line {
  static constexpr bool kCompressesAtOnce = false;

  uint8x16_t quarter[4];

  VORAZ_INLINE static Line load(const Byte* from) {
    return {vld1q_u8(from), vld1q_u8(from + 16), vld1q_u8(from + 32), vld1q_u8(from + 48)};
  }

  VORAZ_INLINE static Line splat(Byte value) {
    const uint8x16_t bytes = vdupq_n_u8(value);
    return {bytes, bytes, bytes, bytes};
  }

  // Slots for about twice the mean number of marks, so that few lines overflow them.
  template <class Body>
  VORAZ_INLINE static auto with_slots(std::size_t marked, std::size_t total, Body&& body) {
    return with_at_least<4, kStepBytes>(2 + 2 * kStepBytes * marked / total, body);
  }

  VORAZ_INLINE void store(Byte* to) const {
    unroll<4>([&](auto i) { vst1q_u8(to + 16 * i, quarter[i]); });
  }

  [[nodiscard]] VORAZ_INLINE std::uint64_t marks_equal(const Line& other) const {
    const auto equal = [&](std::size_t i) { return vceqq_u8(quarter[i], other.quarter[i]); };
    return to_marks(equal(0), equal(1), equal(2), equal(3));
  }

  template <std::size_t kSlots>
  VORAZ_INLINE void store_expanded(Byte* to, std::uint64_t marks, const Byte* from) const {
    if constexpr (kSlots < kStepBytes) {
      if (count_marks(marks) <= kSlots) [[likely]] {
        store(to);
        patch_few<kSlots>(to, marks, from);
        return;
      }
    }
    const std::uint64_t counts = counts_by_byte(marks);
    const std::uint64_t starts = counts * 0x0101010101010100;
    unroll<4>([&](auto i) {
      const auto byte = [](std::uint64_t of, std::size_t n) {
        return static_cast<Byte>(of >> 8 * n);
      };
      const uint8x16_t shuffle =
          vcombine_u8(vld1_u8(kExpandBytes.by_mask[byte(marks, 2 * i)]),
                      vld1_u8(kExpandBytes.by_mask[byte(marks, 2 * i + 1)]) + byte(counts, 2 * i));
      vst1q_u8(to + 16 * i, vqtbx1q_u8(quarter[i], vld1q_u8(from + byte(starts, 2 * i)), shuffle));
    });
  }

  VORAZ_INLINE static void store_selected(const Byte* line, std::uint64_t marks, Byte* end) {
    const std::uint64_t counts = counts_by_byte(marks);
    unroll<8>([&](auto from_last) {
      constexpr std::size_t kAt = 56 - 8 * from_last;
      const Byte* const shuffle = kCompressBytes.by_mask[static_cast<Byte>(marks >> kAt)];
      vst1_u8(end - 8, vtbl1_u8(vld1_u8(line + kAt), vld1_u8(shuffle)));
      end -= static_cast<Byte>(counts >> kAt);
    });
  }

  // Counting bits takes a trip through a vector register, so all eight bytes go at once.
  VORAZ_INLINE static std::uint64_t counts_by_byte(std::uint64_t marks) {
    return vget_lane_u64(vreinterpret_u64_u8(vcnt_u8(vcreate_u8(marks))), 0);
  }
};

struct VectorGroup {
  uint16x8_t current[4];
  uint16x8_t next[4];
  int16x8_t unread[4];  // signed, as shift counts are

  VORAZ_INLINE void load(const LaneGroup& from) {
    unroll<4>([&](auto i) {
      current[i] = vld1q_u16(from.current + 8 * i);
      next[i] = vld1q_u16(from.next + 8 * i);
      unread[i] = vreinterpretq_s16_u16(vld1q_u16(from.unread + 8 * i));
    });
  }

  VORAZ_INLINE void save(LaneGroup& to) const {
    unroll<4>([&](auto i) {
      vst1q_u16(to.current + 8 * i, current[i]);
      vst1q_u16(to.next + 8 * i, next[i]);
      vst1q_u16(to.unread + 8 * i, vreinterpretq_u16_s16(unread[i]));
    });
  }
};

}  // namespace voraz::kernels::neon
