#include "output/table.hpp"

#include <algorithm>
#include <utility>

#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

// A wider cell overflows its column, so that one long name does not pad every row.
constexpr std::size_t kMaxColumnWidth = 60;
constexpr std::size_t kGap = 2;

}  // namespace

Table::Table(std::vector<Column> columns) : columns_(std::move(columns)) {
  const auto named = [](const Column& column) { return !column.heading.empty(); };
  if (std::none_of(columns_.begin(), columns_.end(), named)) return;
  rows_.emplace_back();
  for (const Column& column : columns_) rows_[0].push_back(column.heading);
}

void Table::add_row(std::vector<std::string> cells) {
  cells.resize(columns_.size());
  rows_.push_back(std::move(cells));
}

std::string Table::to_string() const {
  std::vector<std::size_t> widths(columns_.size());
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], std::min(display_width(row[i]), kMaxColumnWidth));
    }
  }
  std::string out;
  for (const auto& row : rows_) {
    std::size_t owed = 0;  // padding is written only before more text
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::size_t padding = widths[i] - std::min(display_width(row[i]), widths[i]);
      const bool right = columns_[i].align == Align::right;
      if (right) owed += padding;
      if (!row[i].empty()) out.append(std::exchange(owed, 0), ' ').append(row[i]);
      owed += right ? kGap : padding + kGap;
    }
    out += '\n';
  }
  return out;
}

void append_csv_row(std::string& out, std::initializer_list<std::string_view> fields) {
  const char* separator = "";
  for (const std::string_view field : fields) {
    out += std::exchange(separator, ",");
    append_csv_field(out, field);
  }
  out += '\n';
}

}  // namespace voraz::cli
