// One lane at a time. Whether a lane refills is a coin toss, so nothing branches on it.
#pragma once

#include "kernels/scalar/line.hpp"

namespace voraz::kernels::scalar {

class Decoder {
 public:
  using Group = ScalarGroup;
  static constexpr std::size_t kAbreast = 1;

  explicit Decoder(const TierDecoding& tier) : tier_(tier) {}

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* group, const Byte*& words, Emit&& emit) const {
    emit(advance<false>(*group, words, kStepBytes));
  }

  VORAZ_INLINE Line partial_step(Group& group, const Byte*& words, std::size_t count) const {
    return advance<true>(group, words, count);
  }

 private:
  template <bool kPartial>
  VORAZ_INLINE Line advance(Group& group, const Byte*& words, std::size_t count) const {
    constexpr unsigned kWindowToIndex = 16 - kTierBits;
    Line line;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < kGroupLanes; ++lane) {
      const std::uint32_t bits = group.bits[lane];
      std::uint32_t shift = group.unread[lane] + kWindowToIndex;
      unroll<2>([&](auto i) {
        const std::size_t index = (bits >> shift) % kTierSlots;
        line.bytes[2 * lane + i] = tier_.symbol[index];
        if (!kPartial || 2 * lane + i < count) shift -= tier_.length[index];
      });
      const std::uint32_t unread = shift - kWindowToIndex;
      const std::uint32_t refill = 0 - (unread >> 31);
      const std::uint32_t refilled = bits << 16 | voraz::load<std::uint16_t>(words);
      group.bits[lane] = bits ^ ((bits ^ refilled) & refill);
      group.unread[lane] = unread % 16;
      words += refill & 2;
    }
    return line;
  }

  TierDecoding tier_;
};

template <class Body>
VORAZ_INLINE auto with_decoder(const TierDecoding& tier, Body&& body) {
  return body(Decoder(tier));
}

}  // namespace voraz::kernels::scalar
