// What symbols cost to code, in fixed point, so that every CPU reaches the same plan.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "kernels/kernels.hpp"

namespace voraz::entropy {

using Cost = std::int64_t;

inline constexpr Cost kBit = Cost{1} << kernels::kLogFractionBits;
inline constexpr Cost kByte = 8 * kBit;

// count * log2(count), exactly as the kernels add it up.
inline std::uint64_t count_log(std::uint32_t count) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(count));
  return std::uint64_t{count} *
         (((bits >> 23) - 127) * static_cast<std::uint32_t>(kBit) + kernels::log_fraction(bits));
}

// The cost of all the symbols under an ideal code. `total` is the sum of the counts, at most 2^20.
inline Cost entropy_of(const kernels::Kernels& kernels, std::span<const std::uint32_t> counts,
                       std::uint32_t total) {
  return static_cast<Cost>(count_log(total)) -
         static_cast<Cost>(kernels.sum_count_log(counts.data(), counts.size()));
}

// A sample looks cheaper than its source by about 1 / (2 ln 2) bits for each distinct symbol
// (Miller and Madow), and a code fitted to it does worse on the source by as much again.
inline constexpr Cost kSamplingBias = kBit * 72 / 100;

}  // namespace voraz::entropy
