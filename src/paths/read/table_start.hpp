#pragma once

#include <string_view>
#include <vector>

#include "table/sheet.hpp"
#include "text/dialect.hpp"

namespace voraz::paths {

// The first rows of a delimited file, from which its layout is worked out.
struct TableStart {
  explicit TableStart(std::string_view whole_text);

  [[nodiscard]] table::RowSpan rows() const { return sheet.rows; }
  [[nodiscard]] bool by_spaces() const { return dialect.delimiter == ' '; }

  std::string_view text;
  text::Dialect dialect;
  table::Sheet sheet;
  bool complete = true;              // the file has no further rows
  std::vector<table::Row> comments;  // those above the first row, without their marks
};

}  // namespace voraz::paths
