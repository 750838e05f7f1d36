#include "paths/read/matrix_shape.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "paths/read/headings.hpp"
#include "table/head.hpp"
#include "text/fold.hpp"
#include "text/number.hpp"

namespace voraz::paths {
namespace {

using table::Row;
using table::RowSpan;

// A table of numbers that is square and this wide is no edge list, whatever its diagonal.
constexpr std::size_t kSurelySquare = 8;

bool is_cell(std::string_view cell) {
  return means_no_arc(cell) || text::is_number(cell) || is_diagonal_mark(cell);
}

bool is_no_name(std::string_view cell) { return means_no_arc(cell) || text::is_nan(cell); }

bool is_zero(std::string_view cell) {
  const auto number = text::parse_exact(cell, text::DecimalMark::point);
  return number && number->digits.empty();
}

bool has_empty_diagonal(RowSpan rows, std::size_t offset) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string_view cell = rows[i][i + offset];
    if (!is_zero(cell) && !means_no_arc(cell) && !is_diagonal_mark(cell)) return false;
  }
  return true;
}

std::size_t widest(RowSpan rows) { return std::ranges::max(rows, {}, &Row::size).size(); }

class ShapeFinder {
 public:
  explicit ShapeFinder(const TableStart& start) : start_(start), rows_(start.rows()) {}

  // Names along the top and down the side.
  [[nodiscard]] std::optional<MatrixShape> named(std::size_t row, bool corner) const {
    const Row& top = rows_[row];
    const RowSpan below = rows_.subspan(row + 1);
    const Headings labels = top.cells.subspan(std::min<std::size_t>(corner ? 1 : 0, top.size()));
    if (labels.empty() || below.empty()) return std::nullopt;
    // A symmetric matrix without names also starts its rows as its columns start.
    if (std::ranges::all_of(top.cells, is_cell) && std::ranges::any_of(labels, is_no_name))
      return std::nullopt;
    MatrixShape shape{row, true, true, corner, labels.size()};
    std::multiset<std::string> unused;
    for (const std::string_view label : labels) unused.insert(loose_name(label));
    const auto take_label = [&](const Row& line) {
      return !unused.extract(loose_name(line[0])).empty();
    };

    if (corner && top[0].empty()) {
      if (find_end_columns(top) || std::ranges::none_of(below, take_label)) return std::nullopt;
      // pandas and R number both the rows and the columns of an edge list.
      if (!text::is_digits(loose_name(labels[0])) || labels.size() >= kSurelySquare) return shape;
      if (below.size() > labels.size() ||
          !std::ranges::all_of(below, [](const Row& line) { return is_cell(line[1]); }))
        return std::nullopt;
      const bool by_r = !text::is_digits(labels[0]);
      if (is_square(below, labels.size()) && has_empty_diagonal(below, 1)) return shape;
      if (by_r || (table::is_numbered(top) && below.size() < labels.size())) return std::nullopt;
      shape.doubtful = table::is_numbered(top) && labels.size() <= 3;
      return shape;
    }

    // Nothing else tells a matrix from an edge list such as "0,1,2 / 1,2,5 / 2,0,3".
    if (corner ? table::looks_numeric(top[0]) : below[0].size() != labels.size() + 1)
      return std::nullopt;
    if (labels.size() < 2 || below.size() < 2) return std::nullopt;
    if (labels.size() == 2 && std::ranges::any_of(labels, text::is_number)) return std::nullopt;
    const bool fits = std::ranges::all_of(
        below, [&](const Row& line) { return take_label(line) && is_cell(line[1]); });
    return fits ? std::optional(shape) : std::nullopt;
  }

  // Names on one side or none, so only its form shows a matrix.
  [[nodiscard]] std::optional<MatrixShape> bare(std::size_t row, bool names_above) const {
    const RowSpan body = rows_.subspan(row + (names_above ? 1 : 0));
    if (body.size() < 2) return std::nullopt;
    const bool names_beside = !names_above && !is_cell(body[0][0]);
    const std::size_t offset = names_beside ? 1 : 0;
    const std::size_t size = names_above ? rows_[row].size() : widest(body) - offset;
    const auto is_row = [&](const Row& line) {
      return line.size() <= size + offset && line.size() >= offset &&
             (!start_.by_spaces() || line.size() == size + offset) &&
             std::ranges::all_of(line.cells.subspan(offset), is_cell);
    };
    if (!is_square(body, size) || !std::ranges::all_of(body, is_row)) return std::nullopt;
    if (names_above && (find_end_columns(rows_[row]) ||
                        (text::is_number(rows_[row][0]) && !table::is_numbered(rows_[row]))))
      return std::nullopt;

    MatrixShape shape{row, names_above, names_beside, false, size};
    const bool counted = row > 0 && rows_[row - 1][0] == std::to_string(size);
    const auto has_odd_end = [&](const Row& line) {
      return !text::is_digits(line[offset]) || !text::is_digits(line[offset + 1]);
    };
    const bool odd_ends = !names_beside && std::ranges::any_of(body, has_odd_end);
    const bool empty_diagonal = has_empty_diagonal(body, offset);
    const bool too_wide = size + offset > 3;
    if (size >= kSurelySquare || (empty_diagonal && (too_wide || odd_ends || counted)))
      return shape;
    shape.doubtful = true;
    return empty_diagonal || (size > 4 && !names_above) || (odd_ends && size > 2 && !names_above)
               ? std::optional(shape)
               : std::nullopt;
  }

  // Only titles and its size may stand above a matrix, and they hold no weights.
  [[nodiscard]] bool may_stand_above(std::size_t row) const {
    const Row& title = rows_[row];
    if (text::is_digits(title[0]) && row + 1 < rows_.size()) {
      return title.size() == 1 ||
             (title.size() == 2 && title[0] == title[1] && rows_[row + 1].size() > 2);
    }
    return !text::is_number(title[2]) && !text::is_number(title[0]) &&
           (start_.by_spaces() || title.filled() <= 2) && !find_end_columns(title);
  }

 private:
  [[nodiscard]] bool is_square(RowSpan body, std::size_t size) const {
    return start_.complete ? body.size() == size : body.size() < size;
  }

  const TableStart& start_;
  RowSpan rows_;
};

}  // namespace

bool is_diagonal_mark(std::string_view cell) {
  return text::is_placeholder(cell) || cell == "x" || cell == "X" || cell == "×" || cell == "*";
}

std::string loose_name(std::string_view name) {
  std::string loose = text::fold(name);
  if ((name.starts_with('X') || name.starts_with('V')) && text::is_digits(name.substr(1)))
    loose.erase(0, 1);
  std::ranges::replace_if(
      loose, [](char c) { return c == '.' || c == '_' || c == '-'; }, ' ');
  return loose;
}

std::optional<MatrixShape> find_matrix_shape(const TableStart& start, std::optional<bool> header) {
  const ShapeFinder finder(start);
  for (std::size_t row = 0; row < std::min(start.rows().size(), table::kMaxTitleRows); ++row) {
    for (const bool corner : {true, false}) {
      if (const auto shape = finder.named(row, corner)) return shape;
    }
    for (const bool names_above : {false, true}) {
      if (header == !names_above) continue;
      if (const auto shape = finder.bare(row, names_above)) return shape;
    }
    if (!finder.may_stand_above(row)) break;
  }
  return std::nullopt;
}

MatrixShape assume_matrix_shape(const TableStart& start, std::optional<bool> header) {
  if (const auto shape = find_matrix_shape(start, header)) return *shape;
  RowSpan rows = start.rows();
  MatrixShape shape;
  for (; rows.size() > 2 && rows[0].filled() == 1 && !rows[0][0].empty(); ++shape.titles)
    rows = rows.subspan(1);
  const Row& top = rows[0];
  const bool has_words =
      std::ranges::any_of(top.cells.subspan(top.size() > 1 ? 1 : 0), std::not_fn(is_cell));
  const bool has_corner_name = !is_cell(top[0]) && rows.size() == widest(rows);
  const bool numbered = table::is_numbered(top) && rows.size() == top.size() + 1;
  shape.names_above = header.value_or(has_words || has_corner_name || numbered);
  if (shape.names_above) {
    shape.names_beside = !start.complete ? !is_cell(rows.back()[0])
                                         : rows.size() == top.size() || widest(rows) > top.size() ||
                                               !is_cell(rows.back()[0]);
    shape.has_corner = shape.names_beside && (!start.by_spaces() || widest(rows) == top.size());
    shape.size = top.size() - (shape.has_corner ? 1 : 0);
  } else {
    shape.names_beside = !is_cell(rows.back()[0]);
    shape.size =
        std::max(widest(rows) - (shape.names_beside ? 1 : 0), start.complete ? rows.size() : 0);
  }
  return shape;
}

}  // namespace voraz::paths
