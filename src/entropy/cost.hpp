// What symbols cost to code, in fixed point, so that every CPU reaches the same plan.
#pragma once

#include <cstdint>
#include <span>

#include "kernels/kernels.hpp"

namespace voraz::entropy {

using Cost = std::int64_t;

inline constexpr Cost kBit = Cost{1} << kernels::kLogFractionBits;
inline constexpr Cost kByte = 8 * kBit;

// The cost of all the symbols under an ideal code. `total` is the sum of the counts, at most 2^20.
inline Cost entropy_of(const kernels::Kernels& kernels, std::span<const std::uint32_t> counts,
                       std::uint32_t total) {
  return static_cast<Cost>(kernels.sum_count_log(&total, 1)) -
         static_cast<Cost>(kernels.sum_count_log(counts.data(), counts.size()));
}

// A sample looks cheaper than its source by about 1 / (2 ln 2) bits for each distinct symbol
// (Miller and Madow), and a code fitted to it does worse on the source by as much again.
inline constexpr Cost kSamplingBias = kBit * 72 / 100;

}  // namespace voraz::entropy
