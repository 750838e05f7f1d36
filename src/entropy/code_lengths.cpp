#include "entropy/code_lengths.hpp"

#include <algorithm>
#include <utility>

#include "code/huffman.hpp"
#include "code/package_merge.hpp"

namespace voraz::entropy {
namespace {

constexpr std::size_t kMax = kernels::kMaxSortKeys;
constexpr unsigned kSymbolBits = 9;

using Weights = std::span<std::uint32_t>;  // ascending

// The kernel's time is quadratic. Most counts of a large alphabet are small, and as the keys come
// in the order of their symbols, one pass of a counting sort places those.
void sort_keys(const kernels::Kernels& kernels, std::span<std::uint32_t> keys,
               std::uint32_t* sorted) {
  constexpr std::size_t kFewKeys = 96;
  constexpr std::uint32_t kLarge = 127;
  if (keys.size() <= kFewKeys) return kernels.sort_keys(keys.data(), keys.size(), sorted);
  const auto bucket = [&](std::uint32_t key) { return std::min(key >> kSymbolBits, kLarge); };
  std::uint16_t next[kLarge + 1] = {};
  for (const std::uint32_t key : keys) ++next[bucket(key)];
  std::uint16_t start = 0;
  for (std::uint16_t& place : next) start += std::exchange(place, start);
  const std::size_t small = next[kLarge];
  for (const std::uint32_t key : keys) sorted[next[bucket(key)]++] = key;
  std::copy(sorted + small, sorted + keys.size(), keys.begin());
  kernels.sort_keys(keys.data(), keys.size() - small, sorted + small);
}

void optimal_depths(Weights weights, std::uint32_t total, unsigned limit,
                    std::span<std::uint16_t> depths) {
  std::uint32_t sums[code::package_merge_sums(kMax)];
  // Huffman's algorithm is several times faster, so it goes first unless it is likely to go deep.
  const bool may_fit = (std::uint64_t{weights[0] + weights[1]} << limit) >= total;
  if (may_fit) code::huffman_lengths<std::uint32_t, std::uint16_t>(weights, sums, depths);
  if (may_fit && depths[0] <= limit) return;
  std::uint16_t scratch[code::package_merge_counts(kMax, kMaxOptimalLimit)];
  code::limited_lengths<std::uint32_t, std::uint16_t, std::uint16_t>(weights, limit, sums, scratch,
                                                                     depths);
}

// With the rarest symbols raised to the weight that suits the limit, Huffman's tree hardly passes
// it. A leaf that still does is moved up beside the deepest one that has room.
void nearly_optimal_depths(Weights weights, std::uint32_t total, unsigned limit,
                           std::span<std::uint16_t> depths) {
  for (std::uint32_t& weight : weights) weight = std::max(weight, total >> limit);
  std::uint32_t sums[kMax];
  code::huffman_lengths<std::uint32_t, std::uint16_t>(weights, sums, depths);
  if (depths[0] <= limit) return;

  unsigned leaves_at[kMaxLengthLimit + 1] = {};
  std::uint32_t filled = 0;  // of the 2^limit places at the limit
  for (const unsigned depth : depths.first(weights.size())) {
    ++leaves_at[std::min(depth, limit)];
    filled += 1U << (limit - std::min(depth, limit));
  }
  for (; filled > 1U << limit; --filled) {
    unsigned depth = limit - 1;
    while (leaves_at[depth] == 0) --depth;
    --leaves_at[depth];
    leaves_at[depth + 1] += 2;
    --leaves_at[limit];
  }
  auto next = depths.begin();
  for (unsigned depth = limit; depth > 0; --depth)
    next = std::fill_n(next, leaves_at[depth], static_cast<std::uint16_t>(depth));
}

}  // namespace

void code_lengths(const kernels::Kernels& kernels, std::span<const std::uint32_t> counts,
                  unsigned limit, Byte* lengths) {
  std::fill_n(lengths, counts.size(), Byte{0});
  std::uint32_t keys[kMax];
  std::size_t n = 0;
  for (std::uint32_t symbol = 0; symbol < counts.size(); ++symbol) {
    keys[n] = counts[symbol] << kSymbolBits | symbol;
    n += counts[symbol] != 0 ? 1 : 0;
  }
  if (n < 2) {
    if (n == 1) lengths[keys[0] & low_bits(kSymbolBits)] = 1;
    return;
  }
  std::uint32_t sorted[kMax];
  sort_keys(kernels, {keys, n}, sorted);
  std::uint32_t weights[kMax];
  std::uint32_t total = 0;
  for (std::size_t i = 0; i < n; ++i) total += weights[i] = sorted[i] >> kSymbolBits;

  std::uint16_t depths[2 * kMax];
  const auto find_depths = limit <= kMaxOptimalLimit ? optimal_depths : nearly_optimal_depths;
  find_depths({weights, n}, total, limit, std::span(depths));
  for (std::size_t i = 0; i < n; ++i) {
    lengths[sorted[i] & low_bits(kSymbolBits)] = static_cast<Byte>(depths[i]);
  }
}

}  // namespace voraz::entropy
