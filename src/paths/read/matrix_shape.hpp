// Tells a square table of weights from an edge list, and finds the names of its vertices.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "paths/read/table_start.hpp"
#include "text/number.hpp"

namespace voraz::paths {

struct MatrixShape {
  std::size_t titles = 0;  // the rows above it
  bool names_above = false;
  bool names_beside = false;
  bool has_corner = false;  // a cell stands above the names of the rows
  std::size_t size = 0;     // its vertices
  // An edge list is as fair a reading. Such a table is a matrix only if its corner is empty.
  bool doubtful = false;
};

std::optional<MatrixShape> find_matrix_shape(const TableStart& start, std::optional<bool> header);

// For a table that the user says is a matrix.
MatrixShape assume_matrix_shape(const TableStart& start, std::optional<bool> header);

// Empty, a dash or infinite.
inline bool means_no_arc(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell[0] >= '0' && cell[0] <= '9') return false;
  return cell == "-" || cell == "–" || cell == "—" || text::is_infinity(cell);
}

// What people put on the diagonal besides 0: NA, x and the like.
bool is_diagonal_mark(std::string_view cell);

// The name without what headings lose on the way: case, and R's dots for spaces and X or V before
// a number.
std::string loose_name(std::string_view name);

}  // namespace voraz::paths
