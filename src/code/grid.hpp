// The cells of a table file, whatever its syntax. columns.hpp then finds what they mean.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "voraz/code.hpp"

namespace voraz::code {

constexpr std::size_t kMaxCells = 4 * (kMaxCodeSymbols + 1);

struct GridRow {
  std::size_t line = 0;
  std::vector<std::string_view> cells;  // without empty ones at the end

  // Empty past the row's end.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  [[nodiscard]] std::size_t size() const { return cells.size(); }
};

struct Grid {
  std::vector<GridRow> rows;
  char delimiter = 0;            // 0 unless the cells were split at one
  bool pairs = false;            // each row is known to be a symbol and its value
  std::deque<std::string> kept;  // for cells that are no part of the text

  std::string_view keep(std::string cell) { return kept.emplace_back(std::move(cell)); }
};

// The text must outlive the grid.
Grid read_grid(std::string_view text);

bool looks_like_json(std::string_view text);
Grid read_json_grid(std::string_view text);

// Throws once there are more than kMaxCells.
void check_cell_count(std::size_t cells, std::size_t line);

}  // namespace voraz::code
