// Rows of cells held in memory, and what can be told of their columns. A reader that streams a
// large file keeps only its first rows here.
#pragma once

#include <cstddef>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/rows.hpp"

namespace voraz::table {

// A layout is worked out from this many rows.
inline constexpr std::size_t kSampleRows = 100;

struct Row {
  std::span<std::string_view> cells;  // without empty ones at the end
  std::size_t line = 0;
  bool starts_quoted = false;
  bool indented = false;

  // Empty past the row's end.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  [[nodiscard]] std::size_t size() const { return cells.size(); }
  [[nodiscard]] std::size_t filled() const;
};

using RowSpan = std::span<const Row>;

// Cells point into the text where they can, so it must outlive the sheet.
class Sheet {
 public:
  Sheet() = default;
  Sheet(Sheet&&) = default;  // NOLINT(performance-noexcept-move-constructor): a deque allocates
  Sheet& operator=(Sheet&&) = default;

  // A row that lasts as long as the sheet, but is not yet among its rows.
  Row make_row(std::size_t line, std::span<const std::string_view> cells);
  // The same for the first `size` fields at a cursor.
  Row copy_row(const text::Rows& cursor, std::size_t size);
  void add_pair(std::size_t line, std::string_view first, std::string_view second);
  // For a cell that is no part of the text.
  std::string_view keep(std::string cell) { return kept_.emplace_back(std::move(cell)); }

  std::vector<Row> rows;
  char delimiter = 0;  // 0 unless the cells were split at one

 private:
  std::vector<std::vector<std::string_view>> blocks_;  // none ever grows past its capacity
  std::deque<std::string> kept_;
};

inline RowSpan sample_of(RowSpan rows) { return rows.first(std::min(rows.size(), kSampleRows)); }

// The commonest number of cells.
std::size_t usual_width(RowSpan rows);

// A number, or what stands for one, such as inf or NaN.
bool looks_numeric(std::string_view cell);

// What a column holds.
struct Profile {
  std::size_t filled = 0;
  std::size_t numbers = 0;
  std::vector<std::string> values;  // the different ones, unless they are many or long
  bool varied = false;              // there are others

  void add(std::string_view cell);
  [[nodiscard]] bool is_numeric() const { return numbers > 0 && numbers * 2 >= filled; }
  [[nodiscard]] bool is_text() const { return filled > 0 && !is_numeric(); }
};

Profile profile_of(RowSpan rows, std::size_t column);

// Whether the column holds ascending whole numbers, as an index does.
bool numbers_rows(RowSpan rows, std::size_t column);

bool all_differ(RowSpan rows, std::size_t column);

// Whether some cell of one column is also found in the other.
bool overlap(RowSpan rows, std::size_t column, std::size_t other);

}  // namespace voraz::table
