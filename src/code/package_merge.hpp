// Optimal length-limited codes by package-merge (Larmore and Hirschberg), without allocation.
//
// Each level's list holds the leaves merged with the pairs ("packages") of the deeper list. The
// code takes the 2n - 2 lightest items of the top list, and a leaf's length is the number of levels
// at which it is taken. Lists are sorted, so it is enough to know how many leaves each prefix has.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

namespace voraz::code {

constexpr std::size_t package_merge_sums(std::size_t n) { return 2 * n; }
constexpr std::size_t package_merge_counts(std::size_t n, unsigned limit) { return n * limit; }

// Leaves the lengths, longest first, for 2 <= n <= 2^limit weights. The functions above give the
// sizes of the scratch spans. A Weight must hold `limit` times the total, and a Count must hold n.
template <class Weight, class Count, class Length>
void limited_lengths(std::span<const Weight> ascending, unsigned limit, std::span<Weight> sums,
                     std::span<Count> counts, std::span<Length> lengths) {
  const std::size_t n = ascending.size();
  Weight* packages = sums.data();
  Weight* pairs = packages + n;
  std::size_t package_count = 0;
  for (unsigned level = limit; level-- > 0;) {
    Count* leaves_through_pair = &counts[level * n];
    const std::size_t pair_count = std::min((n + package_count) / 2, n - 1);
    std::size_t leaf = 0;
    std::size_t package = 0;
    const auto take = [&] {
      if (leaf < n && (package == package_count || ascending[leaf] <= packages[package])) {
        return ascending[leaf++];
      }
      return packages[package++];
    };
    for (std::size_t pair = 0; pair < pair_count; ++pair) {
      const Weight first = take();
      pairs[pair] = first + take();
      leaves_through_pair[pair] = static_cast<Count>(leaf);
    }
    std::swap(packages, pairs);
    package_count = pair_count;
  }

  std::fill_n(lengths.begin(), n, Length{0});
  std::size_t taken_pairs = n - 1;
  for (unsigned level = 0; taken_pairs > 0; ++level) {
    const std::size_t leaves = counts[level * n + taken_pairs - 1];
    for (std::size_t leaf = 0; leaf < leaves; ++leaf) ++lengths[leaf];
    taken_pairs = 2 * taken_pairs - leaves;
  }
}

}  // namespace voraz::code
