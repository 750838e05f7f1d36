// Faster codes for data in which a few byte values make up nearly everything.
#pragma once

#include "entropy/coders/plan.hpp"

namespace voraz::entropy {

// The commonest byte values of a census, and what is left after each number of them.
class Ranking {
 public:
  static constexpr std::size_t kPlaces = kernels::kShortSlots;

  // Above this entropy, no code of four bits comes close.
  static bool suits(const Census& census) { return census.entropy < kBit * 17 / 4 * census.total; }

  Ranking(const kernels::Kernels& kernels, const Census& census);

  std::size_t size;  // up to kPlaces
  Byte symbols[kPlaces];
  std::uint32_t left[kPlaces + 1];  // the count of all but the first so many
  Cost left_entropy[kPlaces + 1];
  bool exact;
};

struct FlatPlan {
  kernels::FlatCode code;
  unsigned strays_per_1024;
  Cost cost;  // of the counted bytes
};

// Both are false if no such code suits the bytes.
bool plan_flat(const Ranking& ranking, FlatPlan& plan);
bool plan_short_tier(const Ranking& ranking, TierPlan& plan);

}  // namespace voraz::entropy
