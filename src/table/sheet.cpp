#include "table/sheet.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>

#include "text/number.hpp"

namespace voraz::table {
namespace {

constexpr std::size_t kBlockCells = std::size_t{1} << 12;
constexpr std::size_t kProfiledValues = 12;
constexpr std::size_t kLongestProfiledValue = 24;

bool is_within(std::string_view part, std::string_view whole) {
  const std::less_equal<> not_after;
  return not_after(whole.data(), part.data()) &&
         not_after(part.data(), whole.data() + whole.size());
}

std::set<std::string_view> cells_of(RowSpan rows, std::size_t column) {
  std::set<std::string_view> cells;
  for (const Row& row : rows) cells.insert(row[column]);
  return cells;
}

}  // namespace

std::size_t Row::filled() const { return size() - std::ranges::count(cells, std::string_view()); }

Row Sheet::make_row(std::size_t line, std::span<const std::string_view> cells) {
  if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < cells.size()) {
    blocks_.emplace_back().reserve(std::max(kBlockCells, cells.size()));
  }
  std::vector<std::string_view>& block = blocks_.back();
  for (const std::string_view cell : cells) block.push_back(cell);
  return {std::span(block).last(cells.size()), line};
}

Row Sheet::copy_row(const text::Rows& cursor, std::size_t size) {
  Row row = make_row(cursor.line(), cursor.fields().first(size));
  row.starts_quoted = cursor.quoted(0);
  row.indented = cursor.raw().starts_with("  ");
  for (std::string_view& cell : row.cells) {
    if (!is_within(cell, cursor.raw())) cell = keep(std::string(cell));
  }
  return row;
}

void Sheet::add_pair(std::size_t line, std::string_view first, std::string_view second) {
  rows.push_back(make_row(line, std::array{first, second}));
}

std::size_t usual_width(RowSpan rows) {
  std::map<std::size_t, std::size_t> counts;
  for (const Row& row : rows) ++counts[row.size()];
  const auto usual =
      std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
  return usual == counts.end() ? 0 : usual->first;
}

bool looks_numeric(std::string_view cell) {
  return text::is_number(cell) || text::is_nan(cell) ||
         text::is_infinity(cell.substr(cell.starts_with('-') ? 1 : 0));
}

void Profile::add(std::string_view cell) {
  if (cell.empty()) return;
  ++filled;
  numbers += looks_numeric(cell) ? 1 : 0;
  if (varied || std::ranges::find(values, cell) != values.end()) return;
  varied = values.size() == kProfiledValues || cell.size() > kLongestProfiledValue;
  if (!varied) values.emplace_back(cell);
}

Profile profile_of(RowSpan rows, std::size_t column) {
  Profile profile;
  for (const Row& row : rows) profile.add(row[column]);
  return profile;
}

bool numbers_rows(RowSpan rows, std::size_t column) {
  std::optional<std::uint64_t> previous;
  for (const Row& row : rows) {
    const std::optional<std::uint64_t> number = text::parse_digits(row[column]);
    if (number <= previous) return false;  // as is every cell that is no number
    previous = number;
  }
  return !rows.empty();
}

bool all_differ(RowSpan rows, std::size_t column) {
  return cells_of(rows, column).size() == rows.size();
}

bool overlap(RowSpan rows, std::size_t column, std::size_t other) {
  const std::set<std::string_view> cells = cells_of(rows, column);
  return std::ranges::any_of(
      rows, [&](const Row& row) { return !row[other].empty() && cells.contains(row[other]); });
}

}  // namespace voraz::table
