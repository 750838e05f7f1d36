// The code for a run: which bytes a tier codes itself, and which it leaves to the tier below.
#pragma once

#include <optional>
#include <utility>

#include "entropy/census.hpp"
#include "entropy/prefix_code.hpp"

namespace voraz::entropy {

// The byte values that occur, from the rarest to the commonest.
struct SortedCounts {
  SortedCounts(const kernels::Kernels& kernels, const Census& census);

  std::size_t size = 0;
  std::uint32_t keys[256];  // count << 8 | value
  std::uint32_t counts[256];
};

struct TierPlan {
  PrefixCode code;
  std::optional<Byte> escape;
  std::uint32_t escaped;  // how many of the counted bytes take the escape
  Cost cost;              // of the counted bytes, with the escaped ones at their entropy
  bool is_short = false;
};

// The escape borrows a free byte value. Returns it, and where it went in the code.
std::pair<Byte, std::size_t> insert_escape(PrefixCode& code);

// False if the bytes are spread too evenly for codes of seven bits to do them justice.
// A plan from a sample may have no escape, as a bet that the sample saw every symbol.
bool plan_tier(const kernels::Kernels& kernels, const Census& census, TierPlan& plan);

// The code for classic streams. Two counts or more are not zero.
void plan_streams(const kernels::Kernels& kernels, std::span<const std::uint32_t, 256> all_counts,
                  PrefixCode& code, unsigned limit = kernels::kStreamCodeBits);

}  // namespace voraz::entropy
