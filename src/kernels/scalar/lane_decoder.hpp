// One lane at a time. Whether a lane refills is a coin toss, so nothing branches on it.
#pragma once

#include "kernels/scalar/line.hpp"

namespace voraz::kernels::scalar {

template <class Tier, unsigned kCodeBits, std::size_t kSymbols>
class Decoder {
 public:
  using Group = ScalarGroup;
  static constexpr std::size_t kAbreast = 1;
  static constexpr std::size_t kBytes = kSymbols * kGroupLanes;

  explicit Decoder(const Tier& tier) : tier_(tier) {}

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* group, const Byte*& words, Emit&& emit) const {
    Byte symbols[kBytes];
    advance<false>(*group, words, kBytes, symbols);
    unroll<kBytes / kStepBytes>([&](auto i) { emit(Line::load(symbols + i * kStepBytes)); });
  }

  VORAZ_INLINE Line partial_step(Group& group, const Byte*& words, std::size_t count) const {
    Line line;
    advance<true>(group, words, count, line.bytes);
    return line;
  }

 private:
  template <bool kPartial>
  VORAZ_INLINE void advance(Group& group, const Byte*& words, std::size_t count,
                            Byte* symbols) const {
    constexpr unsigned kWindowToIndex = 16 - kCodeBits;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < kGroupLanes; ++lane) {
      const std::uint32_t bits = group.bits[lane];
      std::uint32_t shift = group.unread[lane] + kWindowToIndex;
      unroll<kSymbols>([&](auto i) {
        const std::size_t index = (bits >> shift) % (1U << kCodeBits);
        symbols[kSymbols * lane + i] = tier_.symbol[index];
        if (!kPartial || kSymbols * lane + i < count) shift -= tier_.length[index];
      });
      const std::uint32_t unread = shift - kWindowToIndex;
      const std::uint32_t refill = 0 - (unread >> 31);
      const std::uint32_t refilled = bits << 16 | voraz::load<std::uint16_t>(words);
      group.bits[lane] = bits ^ ((bits ^ refilled) & refill);
      group.unread[lane] = unread % 16;
      words += refill & 2;
    }
  }

  Tier tier_;
};

template <class Body>
VORAZ_INLINE auto with_decoder(const TierDecoding& tier, Body&& body) {
  return body(Decoder<TierDecoding, kTierBits, 2>(tier));
}

template <class Body>
VORAZ_INLINE auto with_decoder(const ShortDecoding& tier, Body&& body) {
  return body(Decoder<ShortDecoding, kShortBits, 4>(tier));
}

}  // namespace voraz::kernels::scalar
