// A line of 64 bytes, in ordinary 64-bit words.
#pragma once

#include "kernels/generic/patch.hpp"

namespace voraz::kernels::scalar {

VORAZ_INLINE U8s pick(U8s table, U8s indices) {
  U8s picked = {};
  for (std::size_t i = 0; i < kVectorBytes; ++i) picked[i] = table[indices[i]];
  return picked;
}

struct Line {
  static constexpr bool kCompressesAtOnce = false;

  Byte bytes[kStepBytes];

  VORAZ_INLINE static Line load(const Byte* from) { return voraz::load<Line>(from); }

  VORAZ_INLINE static Line splat(Byte value) {
    Line line;
    std::memset(line.bytes, value, kStepBytes);
    return line;
  }

  template <class Body>
  VORAZ_INLINE static auto with_slots(std::size_t /*marked*/, std::size_t /*total*/, Body&& body) {
    return body(std::integral_constant<unsigned, kStepBytes>{});
  }

  VORAZ_INLINE void store(Byte* to) const { std::memcpy(to, bytes, kStepBytes); }

  [[nodiscard]] VORAZ_INLINE std::uint64_t marks_equal(const Line& other) const {
    constexpr std::uint64_t kLowSeven = 0x7F7F7F7F7F7F7F7F;
    constexpr std::uint64_t kGatherTopBits = 0x0002040810204081;
    std::uint64_t marks = 0;
    for (std::size_t at = 0; at < kStepBytes; at += 8) {
      const std::uint64_t difference =
          voraz::load<std::uint64_t>(bytes + at) ^ voraz::load<std::uint64_t>(other.bytes + at);
      const std::uint64_t zeros =
          ~(((difference & kLowSeven) + kLowSeven) | difference | kLowSeven);
      marks |= (zeros * kGatherTopBits) >> 56 << at;
    }
    return marks;
  }

  template <std::size_t kSlots>
  VORAZ_INLINE void store_expanded(Byte* to, std::uint64_t marks, const Byte* from) const {
    store(to);
    for (; marks != 0; marks &= marks - 1) to[__builtin_ctzll(marks)] = *from++;
  }

  VORAZ_INLINE static void store_selected(const Byte* line, std::uint64_t marks, Byte* end) {
    Byte* to = end - count_marks(marks);
    for (; marks != 0; marks &= marks - 1) *to++ = line[__builtin_ctzll(marks)];
  }
};

// A lane's two words side by side, `current` on top.
struct ScalarGroup {
  std::uint32_t bits[kGroupLanes];
  std::uint32_t unread[kGroupLanes];

  VORAZ_INLINE void load(const LaneGroup& from) {
    for (std::size_t lane = 0; lane < kGroupLanes; ++lane) {
      bits[lane] = std::uint32_t{from.current[lane]} << 16 | from.next[lane];
      unread[lane] = from.unread[lane];
    }
  }

  VORAZ_INLINE void save(LaneGroup& to) const {
    for (std::size_t lane = 0; lane < kGroupLanes; ++lane) {
      to.current[lane] = static_cast<std::uint16_t>(bits[lane] >> 16);
      to.next[lane] = static_cast<std::uint16_t>(bits[lane]);
      to.unread[lane] = static_cast<std::uint16_t>(unread[lane]);
    }
  }
};

}  // namespace voraz::kernels::scalar
