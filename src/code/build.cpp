#include "code/build.hpp"

#include <algorithm>

#include "code/huffman.hpp"
#include "code/lengths.hpp"

namespace voraz::code {
namespace {

// Adds to a binary numeral, and returns what is carried out of it.
std::size_t add(std::string& bits, std::size_t amount) {
  for (std::size_t i = bits.size(); i-- > 0 && amount != 0; amount /= 2) {
    amount += bits[i] - '0';
    bits[i] = static_cast<char>('0' + amount % 2);
  }
  return amount;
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

// `weigh` turns a sum into its Weight.
template <class Count, class Weigh>
std::vector<HuffmanMerge> merges_of(const std::vector<Count>& units, const Weigh& weigh) {
  const Leaves<Count> leaves = sort_leaves<Count>(units);
  const std::size_t n = leaves.weights.size();
  const auto renumber = [&](std::size_t node) {
    return node < n ? leaves.symbols[node] : units.size() + (node - n);
  };
  std::vector<Count> sums(n);
  std::vector<HuffmanMerge> merges;
  merges.reserve(n);
  merge_lightest<Count>(leaves.weights, sums,
                        [&](std::size_t a, std::size_t b, std::size_t parent) {
                          merges.push_back({renumber(a), renumber(b), weigh(sums[parent - n])});
                        });
  return merges;
}

template <class Count>
std::vector<std::string> codewords_of(const std::vector<Count>& units, const CodeOptions& options) {
  if (!options.canonical) {
    const std::vector<HuffmanMerge> merges =
        merges_of(units, [](const Count&) { return Weight(); });
    std::vector<std::string> codewords = tree_codewords(units.size(), merges);
    // The first pair merged lies deepest.
    if (!merges.empty() &&
        (options.max_length == 0 || codewords[merges[0].zero].size() <= options.max_length)) {
      return codewords;
    }
  }
  const auto lengths = optimal_lengths<Count>(units, options.max_length);
  return canonical_codewords(std::vector<unsigned>(lengths.begin(), lengths.end()));
}

}  // namespace

std::vector<std::string> canonical_codewords(std::span<const unsigned> lengths) {
  std::vector<std::size_t> counts(1);
  for (const unsigned length : lengths) {
    counts.resize(std::max<std::size_t>(counts.size(), length + std::size_t{1}));
    ++counts[length];
  }
  std::vector<std::string> next(counts.size());
  std::string first;
  for (std::size_t length = 1; length < counts.size(); ++length) {
    first += '0';
    if (counts[length] != 0) next[length] = first;
    const std::size_t carry = add(first, counts[length]);
    const bool exactly_full = carry == 1 && first.find('1') == std::string::npos;
    if (carry != 0 && (!exactly_full || length + 1 < counts.size())) {
      throw Error(ErrorKind::bad_input,
                  "no prefix code has these lengths: their Kraft sum is over 1, as the codewords "
                  "run out at length " +
                      std::to_string(length));
    }
  }
  std::vector<std::string> codewords;
  codewords.reserve(lengths.size());
  for (const unsigned length : lengths) {
    codewords.push_back(next[length]);
    add(next[length], 1);
  }
  return codewords;
}

std::vector<HuffmanMerge> list_merges(const ScaledWeights& weights) {
  return std::visit(
      [](const auto& scaled) {
        return merges_of(scaled.units, [&](const auto& sum) { return scaled.weight(sum); });
      },
      weights);
}

std::vector<std::string> optimal_codewords(const ScaledWeights& weights,
                                           const CodeOptions& options) {
  return std::visit([&](const auto& scaled) { return codewords_of(scaled.units, options); },
                    weights);
}

}  // namespace voraz::code
