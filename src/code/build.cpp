#include "code/build.hpp"

#include <algorithm>

#include "code/canonical.hpp"
#include "code/huffman.hpp"
#include "code/lengths.hpp"

namespace voraz::code {
namespace {

// A codeword of a complete code is within n of all ones. So beyond its last 64 bits it has only
// ones, and arithmetic that wraps around gives the rest.
std::vector<std::string> canonical_codewords(std::span<const std::uint8_t> lengths) {
  std::vector<std::string> codewords(lengths.size());
  std::vector<std::uint64_t> next(UINT8_MAX + 1);
  assign_canonical(lengths, std::span(next), [&](std::size_t symbol, std::uint64_t word) {
    const std::size_t length = lengths[symbol];
    codewords[symbol].assign(length, '1');
    for (std::size_t bit = 0; bit < std::min<std::size_t>(length, 64); ++bit) {
      if ((word >> bit & 1) == 0) codewords[symbol][length - 1 - bit] = '0';
    }
  });
  return codewords;
}

// Parents come after their children, so a backward pass hands each prefix down.
std::vector<std::string> tree_codewords(std::size_t n, const std::vector<HuffmanMerge>& merges) {
  std::vector<std::string> codewords(n + merges.size());
  for (std::size_t i = merges.size(); i-- > 0;) {
    codewords[merges[i].zero] = codewords[n + i] + '0';
    codewords[merges[i].one] = std::move(codewords[n + i]) + '1';
  }
  codewords.resize(n);
  return codewords;
}

}  // namespace

std::vector<HuffmanMerge> list_merges(const ScaledWeights& weights) {
  const Leaves<Wide> leaves = sort_leaves<Wide>(weights.units);
  const std::size_t n = leaves.weights.size();
  const auto renumber = [&](std::size_t node) {
    return node < n ? leaves.symbols[node] : weights.units.size() + (node - n);
  };
  std::vector<Wide> sums(n);
  std::vector<HuffmanMerge> merges;
  merges.reserve(n);
  merge_lightest<Wide>(leaves.weights, sums, [&](std::size_t a, std::size_t b, std::size_t parent) {
    merges.push_back({renumber(a), renumber(b), weights.weight(sums[parent - n])});
  });
  return merges;
}

std::vector<std::string> optimal_codewords(const ScaledWeights& weights,
                                           const CodeOptions& options) {
  if (!options.canonical) {
    const std::vector<HuffmanMerge> merges = list_merges(weights);
    std::vector<std::string> codewords = tree_codewords(weights.units.size(), merges);
    // The first pair merged lies deepest.
    if (!merges.empty() &&
        (options.max_length == 0 || codewords[merges[0].zero].size() <= options.max_length)) {
      return codewords;
    }
  }
  return canonical_codewords(optimal_lengths<Wide>(weights.units, options.max_length));
}

}  // namespace voraz::code
