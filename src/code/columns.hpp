// Finds the symbols and their values in a grid, past titles and headers in any language.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "code/grid.hpp"

namespace voraz::code {

// What stands beside each symbol: a weight or a codeword.
struct ValueKind {
  std::string_view noun;
  bool (*matches)(std::string_view cell);
  // In lower case. Needed only to choose among several columns that could all be the values.
  std::span<const std::string_view> headings;
};

struct Pair {
  std::size_t line;
  std::string_view symbol;
  std::string_view value;  // not checked, and may be empty
};

// Reshapes the grid, into which the pairs point.
std::vector<Pair> find_pairs(Grid& grid, const ValueKind& kind);

// Whether the cell, in any case and before any remark such as " (%)", is one of the words.
bool is_one_of(std::string_view cell, std::span<const std::string_view> words);

}  // namespace voraz::code
