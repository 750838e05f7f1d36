// Measuring and judging a code. The entries and the weights run in parallel.
#pragma once

#include <span>

#include "code/scale.hpp"

namespace voraz::code {

CodeStructure find_structure(std::span<const CodeEntry> entries);

CodeStatistics measure(std::span<const CodeEntry> entries, const ScaledWeights& weights);

CodeVerdict judge(std::span<const CodeEntry> entries, const ScaledWeights& weights,
                  bool prefix_free, unsigned max_length);

}  // namespace voraz::code
