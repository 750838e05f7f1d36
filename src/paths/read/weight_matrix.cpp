// A square table with vertex names along the top and down the side. Rows are tails.
#include <algorithm>
#include <set>

#include "paths/read/formats.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

struct MatrixHeader {
  std::size_t row = 0;
  std::size_t corner = 0;  // 1 if a cell stands above the row names
};

bool means_no_arc(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "–" || cell == "—" || text::is_infinity(cell);
}

// Whether the rows below are named after the columns, one each. Nothing else tells a matrix from an
// edge list such as "0,1,2 / 1,2,5 / 2,0,3", so the test is strict unless the corner is empty.
bool fits(const TableStart& table, MatrixHeader header) {
  const SampleRow& top = table.rows[header.row];
  const std::span below = std::span(table.rows).subspan(header.row + 1);
  const std::span labels = std::span(top.cells).subspan(std::min(header.corner, top.cells.size()));
  if (labels.empty() || below.empty()) return false;
  std::set<std::string_view> unused(labels.begin(), labels.end());
  if (header.corner == 1 && top[0].empty()) {
    return !find_end_columns(top) &&
           std::any_of(below.begin(), below.end(),
                       [&](const SampleRow& row) { return unused.contains(row[0]); });
  }

  if (header.corner == 1 ? text::is_number(top[0]) : below[0].cells.size() != labels.size() + 1) {
    return false;
  }
  if (labels.size() <= 2 && std::any_of(labels.begin(), labels.end(), text::is_number))
    return false;
  if (labels.size() < 2 || below.size() < 2) return false;
  return std::all_of(below.begin(), below.end(), [&](const SampleRow& row) {
    return unused.erase(row[0]) == 1 && (means_no_arc(row[1]) || text::is_number(row[1]));
  });
}

std::optional<MatrixHeader> find_header(const TableStart& table) {
  for (std::size_t row = 0; row < std::min(table.rows.size(), TableStart::kMaxTitleRows); ++row) {
    for (const std::size_t corner : {1, 0}) {
      if (fits(table, {row, corner})) return MatrixHeader{row, corner};
    }
    // Only titles may stand above it, and they hold no weights.
    const SampleRow& title = table.rows[row];
    if (text::is_number(title[2]) || text::is_number(title[0]) ||
        (table.dialect.delimiter != ' ' && title.filled() > 2) || find_end_columns(title)) {
      break;
    }
  }
  return std::nullopt;
}

void read_labels(const SampleRow& top, std::size_t corner, NameTable& names) {
  for (std::size_t column = corner; column < top.cells.size(); ++column) {
    if (top[column].empty()) {
      throw text::error_at(top.line, "column " + std::to_string(column + 1) + " has no name");
    }
    if (names.intern(top[column]) != column - corner) {
      throw text::error_at(top.line, "the column " + text::quote(top[column]) + " is repeated");
    }
  }
}

Vertex read_row_name(const text::Rows& rows, const NameTable& names, std::vector<bool>& seen) {
  const std::optional<Vertex> tail = names.find(rows[0]);
  const std::string row = "the row " + text::quote(rows[0]);
  if (!tail) throw text::error_at(rows.line(), row + " has no column; " + names.suggest(rows[0]));
  if (seen[*tail]) throw text::error_at(rows.line(), row + " is repeated");
  seen[*tail] = true;
  return *tail;
}

}  // namespace

bool is_weight_matrix(const TableStart& table) { return find_header(table).has_value(); }

Draft read_weight_matrix(const TableStart& table, const GraphOptions& options) {
  const bool by_spaces = table.dialect.delimiter == ' ';
  const MatrixHeader header = find_header(table).value_or(MatrixHeader{0, by_spaces ? 0U : 1U});
  const SampleRow& top = table.rows[header.row];
  Draft draft;
  draft.weighted = !options.unweighted;
  read_labels(top, header.corner, draft.names);
  const std::size_t size = draft.names.size();

  text::NumberReader numbers(table.text, table.dialect);
  std::vector<bool> seen(size);
  std::size_t zeros = 0;
  std::size_t gaps = 0;
  for (text::Rows rows(table.text, table.dialect); rows.next();) {
    if (rows.line() <= top.line) continue;
    const Vertex tail = read_row_name(rows, draft.names, seen);
    if (by_spaces && rows.size() <= size) {
      throw text::error_at(rows.line(),
                           "the row is short, and spaces cannot show which cells are "
                           "empty; write inf for no arc");
    }
    for (Vertex head = 0; head + 1 < rows.size(); ++head) {
      const std::string_view cell = rows[head + 1];
      if (head >= size && !cell.empty()) {
        throw text::error_at(rows.line(), "the row has more cells than there are columns");
      }
      if (means_no_arc(cell)) {
        gaps += head != tail && head < size;
        continue;
      }
      const text::Number weight = read_weight(numbers, cell, rows.line());
      zeros += head != tail && weight.value == 0;
      draft.arcs.add(tail, head, draft.weighted ? weight : kHop);
    }
  }
  if (const auto missing = std::find(seen.begin(), seen.end(), false); missing != seen.end()) {
    const std::string name = draft.names.name(static_cast<Vertex>(missing - seen.begin()));
    throw text::error_at(top.line, "the column " + text::quote(name) + " has no row");
  }
  if (zeros > 0 && gaps == 0) {
    draft.notes.emplace_back("a 0 in the matrix is an arc of weight 0; an empty cell is no arc");
  }
  return draft;
}

}  // namespace voraz::paths
