// Finds the symbols and their values in a grid.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "code/read/grid.hpp"
#include "code/read/vocabulary.hpp"

namespace voraz::code {

struct Pair {
  std::size_t line;
  std::string_view symbol;
  std::string_view value;  // not checked, and may be empty
};

// Reshapes the grid, into which the pairs point. Names the columns in the reading.
std::vector<Pair> find_pairs(Grid& grid, const ValueKind& kind, const TableOptions& options,
                             table::Account& account, TableReading& reading);

}  // namespace voraz::code
