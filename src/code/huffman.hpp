// Huffman's algorithm on sorted weights, in linear time and without allocation.
//
// Merged subtrees are born in ascending order, so two plain queues replace the heap: the leaves,
// and the subtrees made so far. Ties: a leaf goes before a subtree of the same weight, and within
// a queue the earlier goes first. Of all Huffman trees this gives the shallowest.
#pragma once

#include <cstddef>
#include <span>

namespace voraz::code {

// Calls merged(lighter, heavier, parent) for each of the n - 1 merges. Leaves are nodes 0 to n - 1,
// and merge i makes node n + i, whose weight is left in sums[i]. The total must fit a Weight.
template <class Weight, class Merged>
void merge_lightest(std::span<const Weight> ascending, std::span<Weight> sums, Merged&& merged) {
  const std::size_t n = ascending.size();
  std::size_t leaf = 0;
  std::size_t subtree = 0;
  for (std::size_t made = 0; made + 1 < n; ++made) {
    Weight sum = 0;
    const auto take = [&] {
      if (leaf < n && (subtree == made || ascending[leaf] <= sums[subtree])) {
        sum += ascending[leaf];
        return leaf++;
      }
      sum += sums[subtree];
      return n + subtree++;
    };
    const std::size_t lighter = take();
    const std::size_t heavier = take();
    sums[made] = sum;
    merged(lighter, heavier, n + made);
  }
}

// Leaves the n >= 2 code lengths in nodes[0] to nodes[n - 1], longest first. `sums` needs n - 1
// elements and `nodes` 2n - 1.
template <class Weight, class Node>
void huffman_lengths(std::span<const Weight> ascending, std::span<Weight> sums,
                     std::span<Node> nodes) {
  merge_lightest(ascending, sums, [&](std::size_t a, std::size_t b, std::size_t parent) {
    nodes[a] = nodes[b] = static_cast<Node>(parent);
  });
  // Parents come after their children, so one backward pass turns parents into depths.
  const std::size_t root = 2 * ascending.size() - 2;
  nodes[root] = 0;
  for (std::size_t i = root; i-- > 0;) nodes[i] = static_cast<Node>(nodes[nodes[i]] + 1);
}

}  // namespace voraz::code
