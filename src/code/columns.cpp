// Skipping a row of data as if it were a title would give a wrong code in silence. So a row above
// the first good one is skipped only if it does not look like a symbol whose value went astray.
#include "code/columns.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "text/escape.hpp"
#include "text/input.hpp"
#include "text/rows.hpp"
#include "voraz/text.hpp"

namespace voraz::code {
namespace {

using Rows = std::span<const GridRow>;

constexpr std::size_t kMaxTitleRows = 20;

constexpr auto kSymbolHeadings = std::to_array<std::string_view>(
    {"symbol", "symbols", "char", "character", "letter", "word", "token", "byte", "símbolo",
     "simbolo", "carácter", "caracter", "letra", "symbole", "caractère", "lettre", "zeichen"});
constexpr auto kTitleWords = std::to_array<std::string_view>(
    {"table", "exercise", "example", "problem", "tabla", "ejercicio", "ejemplo", "tableau",
     "exercice", "tabelle", "aufgabe"});
constexpr auto kArrows = std::to_array<std::string_view>({"->", "=>", "→", "-", "–", "="});
constexpr auto kPlaceholders = std::to_array<std::string_view>(
    {"nan", "inf", "infinity", "∞", "na", "n/a", "#n/a", "null", "none", "?", "-", "—"});

std::optional<std::size_t> find_heading(const GridRow& row,
                                        std::span<const std::string_view> words) {
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (is_one_of(row[column], words)) return column;
  }
  return std::nullopt;
}

std::size_t count_values(const GridRow& row, const ValueKind& kind) {
  return std::count_if(row.cells.begin(), row.cells.end(), kind.matches);
}

bool is_data(const GridRow& row, const ValueKind& kind) {
  return row.size() >= 2 && count_values(row, kind) > 0;
}

bool is_empty(std::string_view cell) { return cell.empty(); }
bool is_filled(std::string_view cell) { return !text::trim(cell).empty(); }

bool is_phrase(std::string_view cell) { return cell.find(' ', 1) != std::string_view::npos; }

// Whether a cell that is no value was meant as one, rather than as a heading.
bool is_mistyped(std::string_view value, std::string_view symbol, std::string_view next_symbol) {
  const bool in_sequence =
      symbol.size() == 1 && next_symbol.size() == 1 && symbol[0] + 1 == next_symbol[0];
  return in_sequence || is_one_of(value, kPlaceholders) || value.find_first_of("0123456789-.") == 0;
}

// Mends empty columns at the left, cells aligned with extra delimiters, and the row in which the
// delimiter is itself the symbol.
void close_gaps(Grid& grid) {
  std::size_t margin = SIZE_MAX;
  bool two_columns = true;
  for (const GridRow& row : grid.rows) {
    const auto first = std::find_if_not(row.cells.begin(), row.cells.end(), is_empty);
    if (row.size() > 1) margin = std::min<std::size_t>(margin, first - row.cells.begin());
    two_columns &= std::count_if(first, row.cells.end(), is_filled) <= 2;
  }
  const std::string_view delimiter = grid.keep({grid.delimiter});
  for (GridRow& row : grid.rows) {
    auto& cells = row.cells;
    if (row.size() > margin) cells.erase(cells.begin(), cells.begin() + margin);
    if (!two_columns || row.size() < 3) continue;
    if (row.size() == 3 && !is_filled(row[0]) && !is_filled(row[1])) {
      cells = {delimiter, row[2]};
    } else if (grid.delimiter == '\t' && !row[0].empty()) {
      std::erase_if(cells, is_empty);
    }
  }
}

// Turns a row of symbols with a row of values beneath it into the usual two columns.
void turn_if_across(Grid& grid, const ValueKind& kind) {
  const std::size_t n = grid.rows.size();
  if (n < 2 || n > kMaxTitleRows) return;
  const GridRow& top = grid.rows[n - 2];
  const GridRow& bottom = grid.rows[n - 1];
  for (std::size_t i = 0; i + 2 < n; ++i) {
    const GridRow& above = grid.rows[i];
    if (above.size() == bottom.size() && (grid.delimiter != ' ' || is_data(above, kind))) return;
  }
  const std::size_t values = count_values(bottom, kind);
  const bool labelled = !kind.matches(bottom[0]);
  const bool headed = find_heading(top, kind.headings) && values < 4;
  const bool named = is_one_of(bottom[0], kind.headings) && count_values(top, kind) == 0;
  const bool wide = top.size() >= 3 && values >= 2 &&
                    (!labelled || (display_width(bottom[0]) > 1 && top.size() > 3) ||
                     count_values(top, kind) == 0 || is_one_of(top[0], kSymbolHeadings));
  const bool square = top.size() == 2 && values == 2 && count_values(top, kind) == 0 && !headed &&
                      !find_heading(top, kSymbolHeadings);
  if (square && display_width(top[0]) + display_width(top[1]) > 4) {
    throw text::error_at(top.line,
                         "ambiguous: this may be a header or a row of symbols; put one "
                         "symbol on each row, under the header 'symbol," +
                             std::string(kind.noun) + "'");
  }
  if (headed || !(named || wide || square)) return;

  std::size_t top_labels = 0;
  std::size_t bottom_labels = 0;
  if (labelled && grid.delimiter == ' ' && (named || display_width(bottom[0]) > 1)) {
    // Blanks show neither an empty corner nor where a label of several words ends.
    while (bottom_labels < bottom.size() && !kind.matches(bottom[bottom_labels])) ++bottom_labels;
    top_labels = top.size() > values && display_width(top[0]) > 1 ? 1 : 0;
  } else if (named || !is_filled(top[0]) ||
             (labelled && is_filled(bottom[0]) && !is_mistyped(bottom[0], top[0], top[1]))) {
    top_labels = bottom_labels = labelled ? 1 : 0;
  }
  std::vector<GridRow> turned;
  for (std::size_t i = 0; top_labels + i < top.size() || bottom_labels + i < bottom.size(); ++i) {
    turned.push_back({bottom.line, {top[top_labels + i], bottom[bottom_labels + i]}});
  }
  grid.rows = std::move(turned);
  grid.pairs = true;
}

// `New York 5` and `a -> 5`, where blanks part the cells.
void join_words(Grid& grid, const ValueKind& kind) {
  for (GridRow& row : grid.rows) {
    if (row.size() < 3 || count_values(row, kind) != 1 || !kind.matches(row.cells.back())) continue;
    if (row.size() == 3 && is_one_of(row[1], kArrows)) row.cells.erase(row.cells.begin() + 1);
    std::string symbol(row[0]);
    for (std::size_t i = 1; i + 1 < row.size(); ++i) symbol.append(" ").append(row[i]);
    row.cells = {grid.keep(std::move(symbol)), row.cells.back()};
  }
}

// Where blanks part the cells, "Exercise 3" and "Letter counts for 2024" read like data.
bool is_numbered_title(Rows rows, const ValueKind& kind) {
  if (rows.size() < 3) return false;
  const bool set_apart = rows[1].line > rows[0].line + 1 || !is_data(rows[1], kind);
  const bool phrase = rows[0].size() > 2 && count_values(rows[0], kind) < rows[0].size() - 1 &&
                      display_width(rows[0][0]) > 1;
  const auto is_character = [&](const GridRow& row) {
    return display_width(row[0]) <= 1 || !is_data(row, kind);
  };
  if (!phrase && !is_one_of(rows[0][0], kTitleWords)) return false;
  if (!std::all_of(rows.begin() + 1, rows.end(), is_character)) return false;
  if (set_apart) return true;
  throw text::error_at(rows[0].line,
                       "ambiguous: this may be a title or a symbol; leave a blank line after a "
                       "title, or use commas between the columns");
}

// The first row of data.
std::size_t find_body(Rows rows, const ValueKind& kind, char delimiter) {
  std::size_t first = 0;
  const auto skip_to_data = [&] {
    while (first < rows.size() && !is_data(rows[first], kind)) ++first;
  };
  const auto is_header = [&](const GridRow& row) {
    return row.size() > 1 && find_heading(row, kind.headings) && !is_data(row, kind);
  };
  skip_to_data();
  // A header in words that we know overrules titles with numbers above it.
  for (std::size_t i = first; i + 1 < std::min(rows.size(), kMaxTitleRows); ++i) {
    if (is_header(rows[i]) && find_heading(rows[i], kSymbolHeadings) &&
        std::none_of(rows.begin(), rows.begin() + first, is_header)) {
      return i + 1;
    }
  }
  if (delimiter == ' ') {
    if (std::any_of(rows.begin(), rows.begin() + first, is_header)) return first;
    if (is_numbered_title(rows.subspan(first), kind)) ++first;
    skip_to_data();
    return first;
  }
  // All that follows such a header is data, good or bad, except for a row of units.
  for (std::size_t i = first; i-- > 0;) {
    if (is_header(rows[i])) return i + 1 < first && rows[i + 1][0].empty() ? first : i + 1;
  }
  const bool nameless_pandas_series =
      rows.size() > 1 && rows[0].size() == 2 && rows[0][0].empty() && rows[0][1] == "0";
  return nameless_pandas_series ? 1 : first;
}

struct Columns {
  std::size_t symbol;
  std::size_t value;
};

Columns choose_columns(const GridRow& header, Rows body, const ValueKind& kind) {
  std::vector<std::size_t> values;
  std::vector<std::size_t> filled;
  for (const GridRow& row : body) {
    values.resize(std::max(values.size(), row.size()));
    filled.resize(values.size());
    for (std::size_t column = 0; column < row.size(); ++column) {
      values[column] += kind.matches(row[column]) ? 1 : 0;
      filled[column] += row[column].empty() ? 0 : 1;
    }
  }
  std::optional<std::size_t> value = find_heading(header, kind.headings);
  std::optional<std::size_t> symbol = find_heading(header, kSymbolHeadings);
  if (!symbol && values.size() == 2 && value != 0 && values[1] > 0) symbol = 0;
  for (std::size_t column = 0; !symbol && column < values.size(); ++column) {
    const bool is_text = values[column] * 2 < filled[column] && filled[column] * 2 > body.size();
    if (is_text && column != value) symbol = column;
  }
  if (!symbol) symbol = value == 0 ? 1 : 0;
  if (value) return {*symbol, *value};

  // Numbers before the symbols only count the rows, if others follow.
  std::vector<std::size_t> candidates;
  for (std::size_t column = 0; column < values.size(); ++column) {
    if (column != symbol && values[column] * 2 >= body.size()) candidates.push_back(column);
  }
  if (!candidates.empty() && candidates.back() > symbol) {
    std::erase_if(candidates, [&](std::size_t column) { return column < symbol; });
  }
  if (candidates.size() > 1) {
    const std::string noun(kind.noun);
    throw text::error_at(body[0].line, "ambiguous: columns " + std::to_string(candidates[0] + 1) +
                                           " and " + std::to_string(candidates[1] + 1) +
                                           " could both be the " + noun + "s; head one '" + noun +
                                           "', or quote numbers that hold the delimiter");
  }
  return {*symbol, candidates.empty() ? (symbol == 0 ? 1U : 0U) : candidates[0]};
}

// Whether the row just above the body is one of its own, with a missing or mistyped value.
bool is_stray(const GridRow& row, Rows body, Columns columns) {
  const std::string_view symbol = row[columns.symbol];
  const std::string_view value = row[columns.value];
  if (symbol.empty() || is_one_of(symbol, kSymbolHeadings)) return false;
  std::size_t widest = 0;
  bool phrases = false;
  for (const GridRow& below : body) {
    widest = std::max(widest, display_width(below[columns.symbol]));
    phrases |= is_phrase(below[columns.symbol]);
  }
  const std::size_t width = display_width(symbol);
  const bool alike = width <= (widest > 2 ? widest + 3 : widest) && (phrases || !is_phrase(symbol));
  if (!alike) return false;
  if (value.empty()) return width == 1 || row.line + 1 == body[0].line;
  return is_mistyped(value, symbol, body[0][columns.symbol]);
}

}  // namespace

bool is_one_of(std::string_view cell, std::span<const std::string_view> words) {
  std::string word(
      text::trim(cell.substr(0, std::min<std::size_t>(cell.find_first_of("([:"), 40))));
  for (char& c : word) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::vector<Pair> find_pairs(Grid& grid, const ValueKind& kind) {
  if (grid.delimiter != 0) {
    close_gaps(grid);
    turn_if_across(grid, kind);
  }
  std::vector<Pair> pairs;
  if (grid.pairs || grid.rows.empty()) {
    for (const GridRow& row : grid.rows) pairs.push_back({row.line, row[0], row[1]});
    return pairs;
  }

  const Rows rows = grid.rows;
  std::size_t first = find_body(rows, kind, grid.delimiter);
  if (first == rows.size()) {
    const GridRow& last = rows.back();
    if (last.size() > 1 && find_heading(last, kind.headings)) return {};
    throw text::error_at(last.line, "the table is empty, or its " + std::string(kind.noun) +
                                        "s are missing: no row has a symbol and a " +
                                        std::string(kind.noun));
  }
  if (grid.delimiter == ' ' &&
      (first == 0 || rows[first - 1].size() != rows.back().size() || rows.back().size() == 2)) {
    join_words(grid, kind);
  }
  const GridRow none;
  const GridRow& above = first > 0 ? rows[first - 1] : none;
  // A title has words too, but not one for each column.
  const bool is_header = above.size() > 1 && (above[0].empty() || !is_data(above, kind)) &&
                         (grid.delimiter != ' ' || above.size() == rows[first].size());
  const Columns columns = choose_columns(is_header ? above : none, rows.subspan(first), kind);
  if (!is_one_of(above[columns.value], kind.headings) &&
      is_stray(above, rows.subspan(first), columns)) {
    --first;  // to be refused with its line
  }

  const std::size_t width =
      std::max({is_header ? above.size() : 0, columns.symbol + 1, columns.value + 1});
  for (const GridRow& row : rows.subspan(first)) {
    if (kind.matches(row[width])) {
      throw text::error_at(row.line, "ambiguous: " + text::quote(row[width]) +
                                         " stands in a column of its own; quote symbols and "
                                         "numbers that hold the delimiter");
    }
    pairs.push_back({row.line, row[columns.symbol], row[columns.value]});
  }
  return pairs;
}

}  // namespace voraz::code
