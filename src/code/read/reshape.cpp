#include "code/read/reshape.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "text/input.hpp"
#include "text/number.hpp"
#include "voraz/text.hpp"

namespace voraz::code {
namespace {

using table::Row;
using table::RowSpan;

bool is_empty(std::string_view cell) { return cell.empty(); }
bool is_filled(std::string_view cell) { return !text::trim(cell).empty(); }
bool is_number(std::string_view cell) { return weight_kind().matches(cell); }

void ignore_titles(RowSpan titles, table::Account& account) {
  for (const Row& row : titles) {
    account.ignore_line(row.line, "a title");
    if (weight_kind().count_in(row) > 1)
      account.warn(row.line, "this holds numbers, but is ignored as a title");
  }
}

bool is_value_label(std::string_view label) {
  return weight_kind().headings.has(label) || code_kind().headings.has(label) ||
         length_kind().headings.has(label);
}

// A row of an across table: a label, if it has one, and then nothing but numbers.
struct Strip {
  std::string label;
  std::span<const std::string_view> values;
  std::size_t line;
};

std::optional<Strip> to_strip(const Row& row, char delimiter) {
  // Under a known label, a mistyped value is left to be refused as such.
  if (delimiter != ' ' && row.size() > 2 && is_value_label(row[0]) &&
      weight_kind().count_in(row) > 0) {
    return Strip{std::string(row[0]), row.cells.subspan(1), row.line};
  }
  // Where blanks part the cells, a label may have several words.
  const std::size_t words = std::ranges::find_if(row.cells, is_number) - row.cells.begin();
  if (words == row.size() || (words > 1 && delimiter != ' ') ||
      weight_kind().count_in(row) != row.size() - words)
    return std::nullopt;
  Strip strip{{}, row.cells.subspan(words), row.line};
  for (const std::string_view word : row.cells.first(words))
    strip.label.append(strip.label.empty() ? "" : " ").append(word);
  return strip;
}

// A row of symbols and the strips beneath it. A wide table is printed as several.
struct Band {
  std::span<const std::string_view> symbols;
  std::vector<Strip> strips;
};

// Takes bands off the end of the rows, for as long as they are alike.
std::vector<Band> take_bands(RowSpan& rows, char delimiter) {
  std::vector<Band> bands;
  Band band;
  for (std::size_t i = rows.size(); i-- > 0;) {
    const Row& row = rows[i];
    const bool names_symbols = symbol_headings().has(row[0]) && !band.strips.empty();
    if (std::optional<Strip> strip = names_symbols ? std::nullopt : to_strip(row, delimiter)) {
      if (!band.strips.empty() && strip->values.size() != band.strips[0].values.size()) break;
      band.strips.insert(band.strips.begin(), std::move(*strip));
      continue;
    }
    if (band.strips.empty() || (!bands.empty() && band.strips.size() != bands[0].strips.size()))
      break;
    const std::size_t size = band.strips[0].values.size();
    if (row.size() < size || row.size() > size + 1) break;
    band.symbols = row.cells.last(size);
    bands.insert(bands.begin(), std::exchange(band, {}));
    rows = rows.first(i);
  }
  return bands;
}

// A header above rows of a symbol and several numbers has the same form.
bool runs_across(std::vector<Band>& bands, const TableOptions& options) {
  if (bands.empty() || bands[0].symbols.size() < 2) return false;
  std::vector<Strip>& strips = bands[0].strips;
  const bool characters = std::ranges::all_of(bands[0].symbols, is_character);
  const auto is_known = [&](const Strip& strip) {
    return is_value_label(strip.label) ||
           (!options.column.empty() && strip.label == options.column);
  };
  if (std::ranges::any_of(bands[0].symbols, is_value_label) && !characters &&
      bands[0].symbols.size() < 4)
    return false;
  if (bands.size() > 1) {
    return std::ranges::all_of(bands,
                               [&](const Band& band) {
                                 return std::ranges::equal(band.strips, strips, {}, &Strip::label,
                                                           &Strip::label);
                               }) &&
           !std::ranges::equal(bands[0].symbols, bands[1].symbols);
  }
  if (strips.size() == 1) return !options.column.empty() && is_known(strips[0]);
  if (std::ranges::all_of(strips, is_known) ||
      (characters && std::ranges::any_of(strips, is_known)))
    return true;
  // Without labels, codes show themselves by differing, and by a leading 0.
  const auto codes = strips.back().values;
  const bool ends_with_codes =
      strips.size() == 2 && characters && codes.size() > 2 &&
      std::ranges::all_of(codes, code_kind().matches) &&
      std::set(codes.begin(), codes.end()).size() == codes.size() &&
      std::ranges::any_of(codes, [](std::string_view code) { return code[0] == '0'; });
  if (!ends_with_codes) return false;
  strips[0].label = "weight";
  strips[1].label = "code";
  return true;
}

bool turn_bands(Grid& grid, const ValueKind& kind, const TableOptions& options,
                table::Account& account) {
  RowSpan above = grid.rows;
  std::vector<Band> bands = take_bands(above, grid.delimiter);
  if (!runs_across(bands, options)) return false;
  ignore_titles(above, account);
  std::vector<std::string_view> cells = {"symbol"};
  for (const Strip& strip : bands[0].strips)
    cells.push_back(strip.label.empty() && bands[0].strips.size() == 1 ? kind.noun
                                                                       : grid.keep(strip.label));
  std::vector<Row> turned = {grid.make_row(bands[0].strips[0].line, cells)};
  for (const Band& band : bands) {
    for (std::size_t i = 0; i < band.symbols.size(); ++i) {
      cells = {band.symbols[i]};
      for (const Strip& strip : band.strips) cells.push_back(strip.values[i]);
      turned.push_back(grid.make_row(band.strips[0].line, cells));
    }
  }
  grid.rows = std::move(turned);
  grid.has_header = true;
  return true;
}

// Whether the last two rows are symbols and their values, be some of those missing or mistyped.
bool ends_across(const Grid& grid, const ValueKind& kind, const TableOptions& options) {
  const RowSpan rows = grid.rows;
  const Row& top = rows[rows.size() - 2];
  const Row& bottom = rows.back();
  for (const Row& above : rows.first(rows.size() - 2)) {
    if (above.size() == bottom.size() && (grid.delimiter != ' ' || kind.is_data(above)))
      return false;
  }
  const std::size_t values = kind.count_in(bottom);
  const bool no_values_on_top = kind.count_in(top) == 0;
  if (kind.headings.first_in(top.cells) && values < 4) return false;
  if (top.size() == 2 && values == 2 && no_values_on_top &&
      !symbol_headings().first_in(top.cells)) {
    if (options.header || display_width(top[0]) + display_width(top[1]) <= 4) return true;
    throw text::error_at(top.line,
                         "ambiguous: this may be a header or a row of symbols; settle it with "
                         "--header or --no-header");
  }
  if (kind.headings.has(bottom[0]) && no_values_on_top) return true;
  return top.size() >= 3 && values >= 2 &&
         (kind.matches(bottom[0]) || (display_width(bottom[0]) > 1 && top.size() > 3) ||
          no_values_on_top || symbol_headings().has(top[0]));
}

void turn_last_two(Grid& grid, const ValueKind& kind, table::Account& account) {
  const Row top = grid.rows[grid.rows.size() - 2];
  const Row bottom = grid.rows.back();
  const bool labelled = !kind.matches(bottom[0]);
  const bool named = kind.headings.has(bottom[0]) && kind.count_in(top) == 0;
  std::size_t top_labels = 0;
  std::size_t bottom_labels = 0;
  if (labelled && grid.delimiter == ' ' && (named || display_width(bottom[0]) > 1)) {
    // Blanks show neither an empty corner nor where a label of several words ends.
    while (bottom_labels < bottom.size() && !kind.matches(bottom[bottom_labels])) ++bottom_labels;
    top_labels = top.size() > kind.count_in(bottom) && display_width(top[0]) > 1 ? 1 : 0;
  } else if (named || !is_filled(top[0]) ||
             (labelled && is_filled(bottom[0]) && !is_mistyped(bottom[0], top[0], top[1]))) {
    top_labels = bottom_labels = labelled ? 1 : 0;
  }
  ignore_titles(RowSpan(grid.rows).first(grid.rows.size() - 2), account);
  grid.rows.clear();
  for (std::size_t i = 0; top_labels + i < top.size() || bottom_labels + i < bottom.size(); ++i) {
    grid.add_pair(bottom.line, top[top_labels + i], bottom[bottom_labels + i]);
  }
  grid.pairs = true;
}

// pandas tells repeated headings apart as "Letter.1".
bool is_same_heading(std::string_view first, std::string_view again) {
  const bool renamed =
      again.size() == first.size() + 2 && again.starts_with(first) && again[first.size()] == '.';
  return renamed || table::key_of(first) == table::key_of(again);
}

// Whether the columns repeat after `period` of them.
bool repeats(const table::Head& head, std::size_t width, std::size_t period) {
  const RowSpan sample = table::sample_of(head.body);
  const auto holds = [&](std::size_t column, bool numbers) {
    return std::ranges::any_of(sample, [&](const Row& row) {
      return !row[column].empty() && is_number(row[column]) == numbers;
    });
  };
  const auto is_text = [&](std::size_t column) {
    return holds(column, false) && !is_number(sample[0][column]);
  };
  bool same_headings = !head.headings.empty() && !table::key_of(head.headings[period]).empty();
  for (std::size_t column = period; column < head.headings.size(); ++column) {
    same_headings &= is_same_heading(head.headings[column % period], head.headings[column]);
  }
  if (same_headings) return true;

  std::set<std::string_view> symbols;
  if (!is_text(0) || !holds(1, true)) return false;
  for (std::size_t column = 0; column < width; ++column) {
    if (is_text(column) != is_text(column % period)) return false;
    if (column % period == 0) {
      for (const Row& row : sample) {
        if (!row[column].empty() && !symbols.insert(row[column]).second) return false;
      }
    } else if (!head.headings.empty() &&
               !is_same_heading(head.headings[column % period], head.headings[column])) {
      return false;
    }
  }
  return true;
}

}  // namespace

void close_gaps(Grid& grid) {
  std::size_t margin = SIZE_MAX;
  bool two_columns = true;
  for (const Row& row : grid.rows) {
    const auto first = std::ranges::find_if_not(row.cells, is_empty);
    if (row.size() > 1) margin = std::min<std::size_t>(margin, first - row.cells.begin());
    two_columns &= std::count_if(first, row.cells.end(), is_filled) <= 2;
  }
  const std::string_view delimiter = grid.keep({grid.delimiter});
  for (Row& row : grid.rows) {
    if (row.size() > margin) row.cells = row.cells.subspan(margin);
    if (!two_columns || row.size() < 3) continue;
    if (row.size() == 3 && !is_filled(row[0]) && !is_filled(row[1])) {
      row.cells = row.cells.subspan(1);
      row.cells[0] = delimiter;
    } else if (grid.delimiter == '\t' && !row[0].empty()) {
      row.cells = {row.cells.begin(), std::remove_if(row.cells.begin(), row.cells.end(), is_empty)};
    }
  }
}

void turn_if_across(Grid& grid, const ValueKind& kind, const TableOptions& options,
                    table::Account& account) {
  if (grid.rows.size() < 2 || grid.rows.size() > table::kMaxTitleRows || options.header == true)
    return;
  if (!turn_bands(grid, kind, options, account)) {
    if (!options.column.empty() || !ends_across(grid, kind, options)) return;
    turn_last_two(grid, kind, account);
  }
  account.state("the symbols run across");
}

void stack_if_side_by_side(Grid& grid, table::Head& head, table::Account& account) {
  constexpr std::size_t kWidestPart = 8;
  const std::size_t width = head.headings.empty() ? head.body[0].size() : head.headings.size();
  for (std::size_t period = 2;
       period <= kWidestPart && 2 * period <= width + 1 && period + 2 <= width; ++period) {
    if (!repeats(head, width, period)) continue;
    std::vector<Row> stacked;
    // A row that is wider than the header ends in the last part, to be refused there.
    for (std::size_t first = 0; first < width; first += period) {
      for (const Row& row : head.body) {
        if (row.size() <= first) continue;
        Row part{row.cells.subspan(first), row.line};
        if (first + period < width) part.cells = part.cells.first(std::min(period, part.size()));
        if (std::ranges::any_of(part.cells, is_filled)) stacked.push_back(part);
      }
    }
    grid.rows = std::move(stacked);
    head.body = grid.rows;
    if (!head.headings.empty()) head.headings.resize(period);
    account.state(std::to_string((width + period - 1) / period) + " tables side by side");
    return;
  }
}

void join_words(Grid& grid, const table::Head& head, const ValueKind& kind) {
  for (Row& row : std::span(grid.rows).last(head.body.size())) {
    if (row.size() < 3 || kind.count_in(row) != 1 || !kind.matches(row.cells.back())) continue;
    const auto arrows = {"->", "=>", "→", "-", "–", "—", "="};
    const bool has_arrow = row.size() == 3 && std::ranges::find(arrows, row[1]) != arrows.end();
    std::string symbol(row[0]);
    for (std::size_t i = has_arrow ? 2 : 1; i + 1 < row.size(); ++i)
      symbol.append(" ").append(row[i]);
    row.cells = row.cells.last(2);
    row.cells[0] = grid.keep(std::move(symbol));
  }
}

}  // namespace voraz::code
