// From weights in any order to code lengths. `Count` is std::uint64_t or Wide, and holds the total.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace voraz::code {

// The nonzero weights, ascending. Equal ones stay in their given order.
template <class Count>
struct Leaves {
  std::vector<Count> weights;
  std::vector<std::uint32_t> symbols;
};

template <class Count>
Leaves<Count> sort_leaves(std::span<const Count> weights);

// Huffman's lengths if they are within `max_length` or that is 0, and otherwise package-merge's.
template <class Count>
std::vector<std::uint8_t> optimal_lengths(std::span<const Count> weights, unsigned max_length);

}  // namespace voraz::code
