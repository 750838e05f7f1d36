// The code for a run: which bytes a tier codes itself, and which it leaves to the tier below.
#pragma once

#include <optional>

#include "entropy/census.hpp"
#include "entropy/prefix_code.hpp"

namespace voraz::entropy {

struct TierPlan {
  PrefixCode code;
  std::optional<Byte> escape;
  std::uint32_t escaped;  // how many of the counted bytes take the escape
};

// False if the bytes are spread too evenly for codes of seven bits to do them justice.
// A plan from a sample may have no escape, as a bet that the sample saw every symbol.
bool plan_tier(const kernels::Kernels& kernels, const Census& census, TierPlan& plan);

// The optimal code for classic streams. Two counts or more are not zero.
void plan_streams(const kernels::Kernels& kernels, std::span<const std::uint32_t, 256> all_counts,
                  PrefixCode& code);

}  // namespace voraz::entropy
