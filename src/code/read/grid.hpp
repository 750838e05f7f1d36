// The cells of a table file, whatever its syntax. columns.hpp then finds what they mean.
#pragma once

#include <cstddef>
#include <string_view>

#include "table/account.hpp"
#include "table/sheet.hpp"
#include "voraz/code.hpp"

namespace voraz::code {

constexpr std::size_t kMaxCells = 4 * (kMaxCodeSymbols + 1);

struct Grid : table::Sheet {
  bool pairs = false;       // each row is known to be a symbol and its value
  bool has_header = false;  // the first row is known to be one
};

// The text must outlive the grid. A table over the limits is refused before its cells are stored.
Grid read_grid(std::string_view text, const TableOptions& options, table::Account& account);
Grid read_json_grid(std::string_view text, const TableOptions& options, table::Account& account);

// Throws once there are more than kMaxCells.
void check_cell_count(std::size_t cells, std::size_t line);

// Of all the symbols, and of those that need a code.
void check_symbol_count(std::size_t symbols, std::size_t coded, const TableOptions& options);

// Whether the cell is a value other than zero.
bool needs_code(std::string_view cell);

}  // namespace voraz::code
