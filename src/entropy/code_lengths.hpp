#pragma once

#include <cstdint>
#include <span>

#include "kernels/kernels.hpp"

namespace voraz::entropy {

inline constexpr unsigned kMaxLengthLimit = 15;
inline constexpr std::uint32_t kMaxTotalCount = (1U << 22) - 1;

// The lengths of an optimal code with none above `limit`, without allocation. Takes at most
// kMaxSortKeys counts, of which at most 2^limit are nonzero. A zero count gets length 0, and a lone
// symbol length 1.
void code_lengths(const kernels::Kernels& kernels, std::span<const std::uint32_t> counts,
                  unsigned limit, Byte* lengths);

}  // namespace voraz::entropy
