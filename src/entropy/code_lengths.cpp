#include "entropy/code_lengths.hpp"

#include <algorithm>

#include "code/huffman.hpp"
#include "code/package_merge.hpp"

namespace voraz::entropy {

void code_lengths(const kernels::Kernels& kernels, std::span<const std::uint32_t> counts,
                  unsigned limit, Byte* lengths) {
  constexpr std::size_t kMax = kernels::kMaxSortKeys;
  constexpr unsigned kSymbolBits = 9;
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
  kernels.sort_keys(keys, n, sorted);
  std::uint32_t weights[kMax];
  std::uint32_t total = 0;
  for (std::size_t i = 0; i < n; ++i) total += weights[i] = sorted[i] >> kSymbolBits;

  const std::span<const std::uint32_t> ascending(weights, n);
  std::uint32_t sums[code::package_merge_sums(kMax)];
  std::uint16_t depths[2 * kMax];
  // Huffman's algorithm is several times faster, so it goes first unless it is likely to go deep.
  const bool may_fit = (std::uint64_t{weights[0] + weights[1]} << limit) >= total;
  if (may_fit) code::huffman_lengths<std::uint32_t, std::uint16_t>(ascending, sums, depths);
  if (!may_fit || depths[0] > limit) {
    std::uint16_t scratch[code::package_merge_counts(kMax, kMaxLengthLimit)];
    code::limited_lengths<std::uint32_t, std::uint16_t, std::uint16_t>(ascending, limit, sums,
                                                                       scratch, depths);
  }
  for (std::size_t i = 0; i < n; ++i) {
    lengths[sorted[i] & low_bits(kSymbolBits)] = static_cast<Byte>(depths[i]);
  }
}

}  // namespace voraz::entropy
