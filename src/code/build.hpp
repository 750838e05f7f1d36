#pragma once

#include <string>
#include <vector>

#include "code/scale.hpp"

namespace voraz::code {

// The optimal codeword for each weight; empty for a weight of zero.
std::vector<std::string> optimal_codewords(const ScaledWeights& weights,
                                           const CodeOptions& options);

std::vector<HuffmanMerge> list_merges(const ScaledWeights& weights);

// As DEFLATE assigns them, but of any length; empty for a length of zero. Refuses lengths that no
// prefix code has.
std::vector<std::string> canonical_codewords(std::span<const unsigned> lengths);

}  // namespace voraz::code
