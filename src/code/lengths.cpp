#include "code/lengths.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "code/huffman.hpp"
#include "code/package_merge.hpp"
#include "code/weight.hpp"

namespace voraz::code {
namespace {

// 2,048 buckets: the cache lines being filled still fit the second-level cache.
constexpr unsigned kDigitBits = 11;
constexpr std::size_t kBuckets = std::size_t{1} << kDigitBits;

// A radix sort: least significant digit first, skipping the digits in which all weights agree.
template <class Count>
void sort_by_weight(Leaves<Count>& leaves) {
  const std::size_t n = leaves.weights.size();
  Count differing = 0;
  for (const Count weight : leaves.weights) differing |= weight ^ leaves.weights[0];
  Leaves<Count> sorted{std::vector<Count>(n), std::vector<std::uint32_t>(n)};
  for (unsigned shift = 0; differing != 0; shift += kDigitBits, differing >>= kDigitBits) {
    if (differing % kBuckets == 0) continue;
    const auto digit = [shift](Count weight) {
      return static_cast<std::size_t>(weight >> shift) % kBuckets;
    };
    std::array<std::uint32_t, kBuckets> next{};
    for (const Count weight : leaves.weights) ++next[digit(weight)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    for (std::size_t i = 0; i < n; ++i) {
      const std::uint32_t place = next[digit(leaves.weights[i])]++;
      sorted.weights[place] = leaves.weights[i];
      sorted.symbols[place] = leaves.symbols[i];
    }
    std::swap(leaves, sorted);
  }
}

void sort_by_weight(Leaves<Natural>& leaves) {
  std::vector<std::uint32_t> order(leaves.weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return leaves.weights[a] < leaves.weights[b];
  });
  Leaves<Natural> sorted;
  for (const std::uint32_t leaf : order) {
    sorted.weights.push_back(std::move(leaves.weights[leaf]));
    sorted.symbols.push_back(leaves.symbols[leaf]);
  }
  leaves = std::move(sorted);
}

template <class Sum>
void limit_lengths(const std::vector<Sum>& ascending, unsigned limit,
                   std::span<std::uint32_t> lengths) {
  std::vector<Sum> sums(package_merge_sums(ascending.size()));
  std::vector<std::uint32_t> counts(package_merge_counts(ascending.size(), limit));
  limited_lengths<Sum, std::uint32_t>(ascending, limit, sums, counts, lengths);
}

}  // namespace

template <class Count>
Leaves<Count> sort_leaves(std::span<const Count> weights) {
  Leaves<Count> leaves;
  leaves.weights.reserve(weights.size());
  leaves.symbols.reserve(weights.size());
  for (std::uint32_t symbol = 0; symbol < weights.size(); ++symbol) {
    if (weights[symbol] == 0) continue;
    leaves.weights.push_back(weights[symbol]);
    leaves.symbols.push_back(symbol);
  }
  if (!std::is_sorted(leaves.weights.begin(), leaves.weights.end())) sort_by_weight(leaves);
  return leaves;
}

template <class Count>
std::vector<Length<Count>> optimal_lengths(std::span<const Count> weights, unsigned max_length) {
  const Leaves<Count> leaves = sort_leaves(weights);
  const std::size_t n = leaves.weights.size();
  std::vector<Length<Count>> lengths(weights.size());
  if (n == 1) lengths[leaves.symbols[0]] = 1;
  if (n < 2) return lengths;
  if (const auto needed = std::bit_width(n - 1); max_length != 0 && max_length < unsigned(needed)) {
    throw Error(ErrorKind::bad_input, "a maximum length of " + std::to_string(max_length) +
                                          " is too short for " + std::to_string(n) +
                                          " symbols, which need at least " +
                                          std::to_string(needed) + " bits");
  }

  std::vector<Count> sums(n - 1);
  std::vector<std::uint32_t> nodes(2 * n - 1);
  huffman_lengths<Count, std::uint32_t>(leaves.weights, sums, nodes);
  if (max_length != 0 && nodes[0] > max_length) {
    using Sum = std::conditional_t<std::is_class_v<Count>, Count, Wide>;
    limit_lengths<Sum>({leaves.weights.begin(), leaves.weights.end()}, max_length, nodes);
  }
  for (std::size_t leaf = 0; leaf < n; ++leaf) {
    lengths[leaves.symbols[leaf]] = static_cast<Length<Count>>(nodes[leaf]);
  }
  return lengths;
}

template Leaves<Wide> sort_leaves(std::span<const Wide>);
template std::vector<std::uint8_t> optimal_lengths(std::span<const Wide>, unsigned);
template Leaves<Natural> sort_leaves(std::span<const Natural>);
template std::vector<std::uint16_t> optimal_lengths(std::span<const Natural>, unsigned);

}  // namespace voraz::code

namespace voraz {

std::vector<std::uint8_t> code_lengths(std::span<const std::uint64_t> weights,
                                       unsigned max_length) {
  if (weights.size() > std::size_t{1} << 31) {
    throw Error(ErrorKind::limit, "there may be at most 2^31 weights");
  }
  if (std::accumulate(weights.begin(), weights.end(), code::Wide{0}) > UINT64_MAX) {
    throw Error(ErrorKind::overflow, "the total weight overflows 64 bits");
  }
  return code::optimal_lengths(weights, max_length);
}

}  // namespace voraz
