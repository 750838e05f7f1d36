#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/dialect.hpp"
#include "text/rows.hpp"

namespace voraz::paths {

struct SampleRow {
  std::vector<std::string> cells;  // without the empty ones at the end
  std::size_t line = 0;

  // Empty past the row's end.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  [[nodiscard]] std::size_t filled() const;
};

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;
};

// The first rows of a delimited file, from which its layout is worked out.
struct TableStart {
  static constexpr std::size_t kSampleRows = 100;
  static constexpr std::size_t kMaxTitleRows = 20;

  explicit TableStart(std::string_view whole_text);

  std::string_view text;
  text::Dialect dialect;
  std::vector<SampleRow> rows;
  std::vector<SampleRow> comments;  // those above the first row, without their marks
};

// The columns that the row calls source and target, if it is a header with usual names.
std::optional<EndColumns> find_end_columns(const SampleRow& row);

}  // namespace voraz::paths
