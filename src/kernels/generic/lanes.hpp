// What the loops around a kernel set's lane steps share. Before including them, a set defines:
//
//   Line        64 bytes in registers: load, splat, store, marks_equal, store_expanded and the
//               static store_selected, and with_slots(marked, total, body), which picks how many
//               marks a line is expected to hold at most. If kCompressesAtOnce, also compressed.
//   with_decoder(tier, body), with_encoder(tier, body)
//               call body with steps specialised for the tier. Each has a Group type, which loads
//               from and saves to a LaneGroup, and a step over kBytes. Steps over two symbols for
//               each lane also have a partial form.
#pragma once

#include "kernels/generic/patch.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// Touches every other line of a faster stream, and leaves its neighbour to the hardware.
template <std::size_t kSymbols, std::size_t kLines>
VORAZ_INLINE void prefetch(Upcoming::Stream& stream) {
  // Not unroll(): GCC sees no effect in a function that only prefetches, and drops calls to it.
#pragma GCC unroll 16
  for (std::size_t line = 0; line < kLines; ++line) {
    const std::uintptr_t address = stream.next + line * (kSymbols / kLines) * stream.pace;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): it may point outside any object.
    __builtin_prefetch(reinterpret_cast<void*>(address));
  }
  stream.next += kSymbols * stream.pace;
}

template <std::size_t kSymbols>
VORAZ_INLINE void prefetch(Upcoming& upcoming) {
  if (upcoming.restored.pace == 0) return;
  prefetch<kSymbols, 2 * kSymbols / 64>(upcoming.restored);
  prefetch<kSymbols, kSymbols / 64>(upcoming.coded);
}

// A set takes up to kAbreast groups at a time. If that covers them all, their state stays in
// registers; if not, a round is a loop over batches.
template <std::size_t kBatch, class Steps>
struct Groups {
  static constexpr bool kInRegisters = kBatch < Steps::kAbreast || kBatch == kMaxGroups;

  template <class Lanes>
  VORAZ_INLINE explicit Groups(const Lanes& lanes)
      : count(kInRegisters ? kBatch : lanes.group_count) {
    for_each([&](auto g) { of[g].load(lanes.groups[g]); });
  }

  template <class Lanes>
  VORAZ_INLINE void save(Lanes& lanes) const {
    for_each([&](auto g) { of[g].save(lanes.groups[g]); });
  }

  template <class Body>
  VORAZ_INLINE void for_each(Body&& body) const {
    if constexpr (kInRegisters) {
      unroll<kBatch>(body);
    } else {
      for (std::size_t g = 0; g < count; ++g) body(g);
    }
  }

  std::size_t count;
  typename Steps::Group of[kMaxGroups];
};

template <std::size_t kAbreast, class Body>
VORAZ_INLINE auto with_batch(std::size_t group_count, Body&& body) {
  constexpr auto kAtMost = [](std::size_t n) {
    return static_cast<unsigned>(n < kAbreast ? n : kAbreast);
  };
  return with_at_least<1, kAtMost(2), kAtMost(kMaxGroups)>(group_count, body);
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
