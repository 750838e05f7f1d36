#pragma once

#include <string>
#include <vector>

#include "code/weight.hpp"

namespace voraz::code {

// The optimal codeword for each weight; empty for a weight of zero.
std::vector<std::string> optimal_codewords(const ScaledWeights& weights,
                                           const CodeOptions& options);

std::vector<HuffmanMerge> list_merges(const ScaledWeights& weights);

}  // namespace voraz::code
