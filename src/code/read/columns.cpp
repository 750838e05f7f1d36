#include "code/read/columns.hpp"

#include <algorithm>
#include <optional>

#include "code/read/reshape.hpp"
#include "code/read/symbol_rows.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::code {
namespace {

using table::Head;
using table::Row;

struct Columns {
  std::size_t symbol;
  std::size_t value;
};

// How many cells of each column are values, and how many are not empty.
struct Census {
  std::vector<std::size_t> values;
  std::vector<std::size_t> filled;

  Census(const Head& head, const ValueKind& kind) : values(head.headings.size()), filled(values) {
    for (const Row& row : head.body) {
      values.resize(std::max(values.size(), row.size()));
      filled.resize(values.size());
      for (std::size_t column = 0; column < row.size(); ++column) {
        values[column] += kind.matches(row[column]) ? 1 : 0;
        filled[column] += row[column].empty() ? 0 : 1;
      }
    }
  }

  [[nodiscard]] std::size_t width() const { return values.size(); }
};

std::size_t choose_symbol_column(const Head& head, const Census& census,
                                 std::optional<std::size_t> value) {
  if (const auto named = symbol_headings().first_in(head.headings); named && named != value)
    return *named;
  if (census.width() == 2 && value != 0 && census.values[1] > 0) return 0;
  for (std::size_t column = 0; column < census.width(); ++column) {
    const bool is_text = census.values[column] * 2 < census.filled[column] &&
                         census.filled[column] * 2 > head.body.size();
    if (is_text && column != value) return column;
  }
  // Behind pandas's index, the symbols may be numbers too.
  const bool has_index = census.width() > 2 && !head.headings.empty() && head.headings[0].empty() &&
                         value != 1 && table::numbers_rows(head.body, 0) &&
                         !weight_kind().headings.has(head.headings[1]);
  return value == 0 || has_index ? 1 : 0;
}

Columns choose_columns(const Head& head, const Census& census, const ValueKind& kind,
                       const TableOptions& options) {
  const std::optional<std::size_t> value =
      options.column.empty() ? kind.headings.first_in(head.headings)
                             : table::choose_column(head.headings, census.width(), options.column);
  const std::size_t symbol = choose_symbol_column(head, census, value);
  if (value) return {symbol, *value};

  // Numbers before the symbols only count the rows, if others follow.
  std::vector<std::size_t> candidates;
  for (std::size_t column = 0; column < census.width(); ++column) {
    if (column != symbol && census.values[column] * 2 >= head.body.size())
      candidates.push_back(column);
  }
  if (!candidates.empty() && candidates.back() > symbol) {
    std::erase_if(candidates, [&](std::size_t column) { return column < symbol; });
  }
  if (candidates.size() > 1 && &kind != &code_kind()) {
    std::erase_if(candidates, [&](std::size_t column) {
      return column < head.headings.size() && code_kind().headings.has(head.headings[column]);
    });
  }
  if (candidates.size() > 1) {
    const std::string noun(kind.noun);
    throw text::error_at(head.body[0].line,
                         "ambiguous: " + table::describe_column(head.headings, candidates[0]) +
                             " and " + table::describe_column(head.headings, candidates[1]) +
                             " could both be the " + noun + "s; " +
                             (&kind == &code_kind() ? "head one 'code'" : "choose with --weight") +
                             ", or quote numbers that hold the delimiter");
  }
  return {symbol, candidates.empty() ? (symbol == 0 ? 1U : 0U) : candidates[0]};
}

void account_for_columns(const Head& head, const Census& census, Columns columns,
                         const ValueKind& kind, table::Account& account) {
  account.state("symbols from " + table::describe_column(head.headings, columns.symbol) + ", " +
                std::string(kind.noun) + "s from " +
                table::describe_column(head.headings, columns.value));
  for (std::size_t column = 0; column < census.width(); ++column) {
    if (column == columns.symbol || column == columns.value || census.filled[column] == 0) continue;
    account.ignore(table::describe_column(head.headings, column));
    if (column > columns.value && column + 1 < head.headings.size() &&
        symbol_headings().has(head.headings[column]) &&
        kind.headings.has(head.headings[column + 1])) {
      account.warn("the " + table::describe_column(head.headings, column) +
                   " may start a second table, which is ignored; give both the same headings to "
                   "have them joined");
    }
  }
}

// Why a row without a value is no symbol, or nothing if it is a faulty one.
std::string_view explain_row(const Row& row, const Head& head, Columns columns,
                             const ValueKind& kind, table::Account& account) {
  if (!head.headings.empty() &&
      row[columns.symbol] == table::column_name(head.headings, columns.symbol) &&
      row[columns.value] == table::column_name(head.headings, columns.value)) {
    return "the header again";
  }
  if (symbol_headings().has(row[columns.symbol]) && kind.headings.has(row[columns.value])) {
    account.warn(
        row.line,
        "this is ignored as a header, and the rows above and below it are read as one table");
    return "a header";
  }
  if (&row == &head.body.front() && !head.headings.empty() && row[0].empty() && !kind.is_data(row))
    return "units";
  const bool names_type = std::ranges::any_of(
      row.cells, [](std::string_view cell) { return cell.starts_with("dtype:"); });
  return &row == &head.body.back() && names_type ? "pandas's footer" : "";
}

std::vector<Pair> list_pairs(const Head& head, Columns columns, const ValueKind& kind,
                             table::Account& account) {
  std::vector<Pair> pairs;
  pairs.reserve(head.body.size());
  for (const Row& row : head.body) {
    if (!kind.matches(row[columns.value])) {
      if (const std::string_view reason = explain_row(row, head, columns, kind, account);
          !reason.empty()) {
        account.ignore_line(row.line, reason);
        continue;
      }
    }
    pairs.push_back({row.line, row[columns.symbol], row[columns.value]});
  }
  return pairs;
}

// As "b,1,234" has, where the comma was meant to mark thousands.
void refuse_stray_values(const Head& head, Columns columns, const ValueKind& kind,
                         const TableOptions& options) {
  const bool chosen_by_number = head.headings.empty() && !options.column.empty();
  const std::size_t width = std::max(
      {chosen_by_number ? table::usual_width(table::sample_of(head.body)) : head.headings.size(),
       columns.symbol + 1, columns.value + 1});
  for (const Row& row : head.body) {
    if (!kind.matches(row[width])) continue;
    throw text::error_at(
        row.line,
        "ambiguous: " + text::quote(row[width]) +
            " stands in a column of its own; quote symbols and numbers that hold the delimiter");
  }
}

}  // namespace

std::vector<Pair> find_pairs(Grid& grid, const ValueKind& kind, const TableOptions& options,
                             table::Account& account, TableReading& reading) {
  if (grid.delimiter != 0) {
    close_gaps(grid);
    turn_if_across(grid, kind, options, account);
  }
  if (grid.pairs || grid.rows.empty()) {
    if (!options.column.empty() && !grid.rows.empty())
      throw Error(ErrorKind::not_found,
                  "this is a list of pairs, which has no columns to choose from");
    std::vector<Pair> pairs;
    pairs.reserve(grid.rows.size());
    for (const Row& row : grid.rows) pairs.push_back({row.line, row[0], row[1]});
    return pairs;
  }
  if (std::ranges::none_of(grid.rows, [&](const Row& row) { return kind.is_data(row); })) {
    const Row& last = grid.rows.back();
    if (last.size() > 1 && kind.headings.first_in(last.cells)) return {};
    const std::string noun(kind.noun);
    throw text::error_at(last.line, "the table is empty, or its " + noun +
                                        "s are missing: no row has a symbol and a " + noun);
  }

  Head head = find_symbol_rows(grid, kind, options, account);
  if (head.body.empty()) return {};
  stack_if_side_by_side(grid, head, account);
  if (head.body.empty()) return {};
  if (grid.delimiter == ' ' &&
      (head.headings.size() == 2 ||
       head.headings.size() != table::usual_width(table::sample_of(head.body))))
    join_words(grid, head, kind);
  const Census census(head, kind);
  const Columns columns = choose_columns(head, census, kind, options);
  refuse_stray_values(head, columns, kind, options);
  reading.symbol_column = table::column_name(head.headings, columns.symbol);
  reading.value_column = table::column_name(head.headings, columns.value);
  account_for_columns(head, census, columns, kind, account);
  return list_pairs(head, columns, kind, account);
}

}  // namespace voraz::code
