#pragma once

#include <cstdint>
#include <span>

#include "kernels/kernels.hpp"

namespace voraz::entropy {

inline constexpr unsigned kMaxLengthLimit = 15;
inline constexpr std::uint32_t kMaxTotalCount = (1U << 22) - 1;
// A higher limit only touches symbols so rare that package-merge would not repay its time.
inline constexpr unsigned kMaxOptimalLimit = 8;

// The lengths of a complete code with none above `limit`, without allocation. It is optimal up to
// kMaxOptimalLimit, and very nearly so beyond. Takes at most kMaxSortKeys counts, of which at most
// 2^limit are nonzero. A zero count gets length 0, and a lone symbol length 1.
void code_lengths(const kernels::Kernels& kernels, std::span<const std::uint32_t> counts,
                  unsigned limit, Byte* lengths);

}  // namespace voraz::entropy
