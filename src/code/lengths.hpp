// From weights in any order to code lengths. `Count` is std::uint64_t, Wide or Natural, and holds
// the total.
#pragma once

#include <cstdint>
#include <span>
#include <type_traits>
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

// Only weights as far apart as Naturals can be give a codeword of over 255 bits.
template <class Count>
using Length = std::conditional_t<std::is_class_v<Count>, std::uint16_t, std::uint8_t>;

// Huffman's lengths if they are within `max_length` or that is 0, and otherwise package-merge's.
template <class Count>
std::vector<Length<Count>> optimal_lengths(std::span<const Count> weights, unsigned max_length);

}  // namespace voraz::code
