// One lane at a time, last lane first. Every lane stores its word, and only a full one keeps it.
#pragma once

#include "kernels/scalar/line.hpp"

namespace voraz::kernels::scalar {

template <std::size_t kSymbols>
class Encoder {
 public:
  using Group = ScalarGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kSymbols * kGroupLanes;

  explicit Encoder(const TierEncoding& tier) {
    for (std::size_t byte = 0; byte < 256; ++byte) {
      const unsigned marked = tier.code_xor_escape[byte] ^ tier.escape_code;
      length_[byte] = static_cast<Byte>(31 - __builtin_clz(marked));
      code_[byte] = static_cast<Byte>(marked ^ (1U << length_[byte]));
      escapes_[byte] = tier.code_xor_escape[byte] == 0 ? 1 : 0;
    }
  }

  explicit Encoder(const ShortEncoding& tier) {
    for (std::size_t byte = 0; byte < 256; ++byte) {
      length_[byte] = tier.length[tier.index[byte]];
      code_[byte] = tier.code[tier.index[byte]];
      escapes_[byte] = tier.index[byte] == 0 ? 1 : 0;
    }
  }

  VORAZ_INLINE void step(Group& group, const Byte* input, Byte*& words,
                         std::uint64_t* marks) const {
    advance<false>(group, input, words, kBytes, marks);
  }

  VORAZ_INLINE std::uint64_t partial_step(Group& group, const Byte* line, Byte*& words,
                                          std::size_t count) const {
    std::uint64_t marks = 0;
    advance<true>(group, line, words, count, &marks);
    return marks;
  }

 private:
  template <bool kPartial>
  VORAZ_INLINE void advance(Group& group, const Byte* line, Byte*& words, std::size_t count,
                            std::uint64_t* marks) const {
    std::uint64_t latest_marks = 0;
    for (std::size_t lane = kGroupLanes; lane-- > 0;) {
      std::uint64_t bits = group.bits[lane];
      std::uint32_t filled = group.unread[lane] + 16;
      unroll<kSymbols>([&](auto from_last) {
        const std::size_t at = kSymbols * lane + kSymbols - 1 - from_last;
        latest_marks = 2 * latest_marks + escapes_[line[at]];
        if (kPartial && at >= count) return;
        bits |= std::uint64_t{code_[line[at]]} << filled;
        filled += length_[line[at]];
      });
      const std::uint32_t full = filled / 32;
      voraz::store(words - 2, static_cast<std::uint16_t>(bits));
      words -= 2 * full;
      group.bits[lane] = static_cast<std::uint32_t>(bits >> (16 * full));
      group.unread[lane] = filled % 16;
      marks[kSymbols * lane / kStepBytes] = latest_marks;
    }
  }

  Byte code_[256];
  Byte length_[256];
  Byte escapes_[256];
};

template <class Body>
VORAZ_INLINE auto with_encoder(const TierEncoding& tier, Body&& body) {
  return body(Encoder<2>(tier));
}

template <class Body>
VORAZ_INLINE auto with_encoder(const ShortEncoding& tier, Body&& body) {
  return body(Encoder<4>(tier));
}

}  // namespace voraz::kernels::scalar
