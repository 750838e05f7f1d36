// One lane at a time, last lane first. Every lane stores its word, and only a full one keeps it.
#pragma once

#include "kernels/scalar/line.hpp"

namespace voraz::kernels::scalar {

class Encoder {
 public:
  using Group = ScalarGroup;
  static constexpr std::size_t kAbreast = 1;

  explicit Encoder(const TierEncoding& tier) {
    for (std::size_t byte = 0; byte < 256; ++byte) {
      const unsigned marked = tier.code_xor_escape[byte] ^ tier.escape_code;
      length_[byte] = static_cast<Byte>(31 - __builtin_clz(marked));
      code_[byte] = static_cast<Byte>(marked ^ (1U << length_[byte]));
      escapes_[byte] = tier.code_xor_escape[byte] == 0 ? 1 : 0;
    }
  }

  VORAZ_INLINE std::uint64_t step(Group& group, const Byte* line, Byte*& words) const {
    return advance<false>(group, line, words, kStepBytes);
  }

  VORAZ_INLINE std::uint64_t partial_step(Group& group, const Byte* line, Byte*& words,
                                          std::size_t count) const {
    return advance<true>(group, line, words, count);
  }

 private:
  template <bool kPartial>
  VORAZ_INLINE std::uint64_t advance(Group& group, const Byte* line, Byte*& words,
                                     std::size_t count) const {
    std::uint64_t marks = 0;
    for (std::size_t lane = kGroupLanes; lane-- > 0;) {
      std::uint64_t bits = group.bits[lane];
      std::uint32_t filled = group.unread[lane] + 16;
      unroll<2>([&](auto from_last) {
        const std::size_t at = 2 * lane + 1 - from_last;
        marks = 2 * marks + escapes_[line[at]];
        if (kPartial && at >= count) return;
        bits |= std::uint64_t{code_[line[at]]} << filled;
        filled += length_[line[at]];
      });
      const std::uint32_t full = filled / 32;
      voraz::store(words - 2, static_cast<std::uint16_t>(bits));
      words -= 2 * full;
      group.bits[lane] = static_cast<std::uint32_t>(bits >> (16 * full));
      group.unread[lane] = filled % 16;
    }
    return marks;
  }

  Byte code_[256];
  Byte length_[256];
  Byte escapes_[256];
};

template <class Body>
VORAZ_INLINE auto with_encoder(const TierEncoding& tier, Body&& body) {
  return body(Encoder(tier));
}

}  // namespace voraz::kernels::scalar
