#include "code/read/symbol_rows.hpp"

#include <algorithm>

#include "text/input.hpp"
#include "text/number.hpp"
#include "voraz/text.hpp"

namespace voraz::code {
namespace {

using table::Naming;
using table::Row;
using table::RowSpan;
using table::Standing;

bool is_phrase(std::string_view cell) { return cell.find(' ', 1) != std::string_view::npos; }

bool starts_as_title(const Row& row) {
  static const table::Words kWords(
      "table exercise example problem question figure tabla tabela ejercicio exercício ejemplo "
      "exemplo tableau exercice tabelle aufgabe");
  const std::vector<std::string> words = table::words_of(row[0]);
  return !words.empty() && kWords.has(words[0]);
}

class Symbols final : public table::Subject {
 public:
  Symbols(const ValueKind& kind, const TableOptions& options, char delimiter)
      : kind_(kind), options_(options), by_spaces_(delimiter == ' ') {}

  [[nodiscard]] std::string_view record_name() const override { return "a symbol"; }

  [[nodiscard]] Naming names_columns(const Row& row, RowSpan below) const override {
    if (row.size() < 2 || (by_spaces_ && !below.empty() && !table::spans_columns(row, below)))
      return Naming::no;
    if (!text::is_digits(options_.column) && table::find_heading(row.cells, options_.column))
      return Naming::sure;
    if (table::is_numbered(row) && !below.empty()) {
      // Under pandas's 0,1 the symbol 0 may come again. Among other digits, it is one of them.
      const auto starts_with_zero = [](const Row& other) { return other[0] == "0"; };
      if (row[0].empty() || std::ranges::any_of(below, starts_with_zero)) return Naming::sure;
      return below[0][0] == "1" || &kind_ == &code_kind() ? Naming::no : Naming::unlikely;
    }
    if (!kind_.is_data(row)) return kind_.headings.first_in(row.cells) ? Naming::sure : Naming::no;
    // As in "letter,2024".
    return symbol_headings().has(row[0]) && !below.empty() && all_characters(below)
               ? Naming::unlikely
               : Naming::no;
  }

  [[nodiscard]] Standing judge(const Row& row, RowSpan below) const override {
    if (!kind_.is_data(row)) return is_stray(row, below) ? Standing::record : Standing::title;
    if (by_spaces_ && is_numbered_title(row, below)) return Standing::title;
    // A header in words that we know overrules titles with numbers above it.
    const RowSpan near = below.first(std::min(below.size(), table::kMaxTitleRows));
    const auto header = std::ranges::find_if(near, [this](const Row& other) {
      return other.size() > 1 && !kind_.is_data(other) && kind_.headings.first_in(other.cells) &&
             symbol_headings().first_in(other.cells);
    });
    if (header == near.end()) return Standing::record;
    const RowSpan body = below.subspan(header - near.begin() + 1);
    if (body.empty() ||
        (row.size() == body[0].size() && is_like_symbols(symbol_of(row, body[0]), body)))
      return Standing::record;
    return starts_as_title(row) || is_phrase(row[0]) ? Standing::title : Standing::unclear;
  }

  [[nodiscard]] bool stands_as_header(const Row& row, RowSpan below) const override {
    // A title has words too, but not one for each column.
    return row.size() > 1 && !kind_.is_data(row) && !below.empty() &&
           (kind_.is_data(below[0]) || is_stray(below[0], below.subspan(1))) &&
           (!by_spaces_ || table::spans_columns(row, below)) &&
           judge(below[0], below.subspan(1)) == Standing::record;
  }

 private:
  [[nodiscard]] bool all_characters(RowSpan rows) const {
    return std::ranges::all_of(
        rows, [this](const Row& row) { return is_character(row[0]) || !kind_.is_data(row); });
  }

  // Until the columns are chosen, the symbol is taken to be where a good row has its first text.
  [[nodiscard]] std::size_t symbol_column(const Row& good) const {
    return kind_.matches(good[0]) && !kind_.matches(good[1]) ? 1 : 0;
  }
  [[nodiscard]] std::string_view symbol_of(const Row& row, const Row& good) const {
    return row[symbol_column(good)];
  }

  [[nodiscard]] std::string_view value_of(const Row& row, const Row& good) const {
    for (std::size_t column = symbol_column(good) + 1; column < good.size(); ++column) {
      if (!kind_.matches(good[column])) continue;
      return by_spaces_ && column + 1 == good.size() && row.size() > 1 ? row.cells.back()
                                                                       : row[column];
    }
    return row[0];
  }

  [[nodiscard]] bool is_like_symbols(std::string_view symbol, RowSpan body) const {
    std::size_t widest = 0;
    bool phrases = false;
    for (const Row& row : body) {
      if (!kind_.is_data(row) || is_total_name(symbol_of(row, body[0]))) continue;
      widest = std::max(widest, display_width(symbol_of(row, body[0])));
      phrases |= is_phrase(symbol_of(row, body[0]));
    }
    return display_width(symbol) <= (widest > 2 ? widest + 3 : widest) &&
           (phrases || !is_phrase(symbol));
  }

  // Whether a row without a value is a symbol whose value is missing or mistyped.
  [[nodiscard]] bool is_stray(const Row& row, RowSpan below) const {
    const auto good =
        std::ranges::find_if(below, [this](const Row& other) { return kind_.is_data(other); });
    if (good == below.end() || kind_.headings.first_in(row.cells)) return false;
    const RowSpan body(good, below.end());
    const std::string_view symbol = symbol_of(row, *good);
    const std::string_view value = value_of(row, *good);
    const bool adjacent = row.line + 1 == good->line;
    if (row.size() == 1 && kind_.matches(row[0]))
      return adjacent && row[0] != std::to_string(body.size()) && body.size() < table::kSampleRows;
    if (symbol.empty() || symbol_headings().has(symbol)) return false;
    // A header stands between a title and the symbols.
    if (std::any_of(below.begin(), good,
                    [](const Row& other) { return other.size() > 1 && !is_character(other[0]); }))
      return false;
    if (is_like_symbols(symbol, body) && (!by_spaces_ || row.size() <= good->size())) {
      return value.empty() ? display_width(symbol) == 1 || adjacent
                           : is_mistyped(value, symbol, symbol_of(*good, *good));
    }
    return adjacent && !value.empty() && !is_phrase(value) && !starts_as_title(row) &&
           is_mistyped(value, {}, {});
  }

  // Where blanks part the cells, "Exercise 3" and "Letter counts for 2024" read like data.
  [[nodiscard]] bool is_numbered_title(const Row& row, RowSpan below) const {
    if (below.size() < 2 || options_.header == false) return false;
    const bool phrase =
        row.size() > 2 && kind_.count_in(row) < row.size() - 1 && display_width(row[0]) > 1;
    if ((!phrase && !starts_as_title(row)) || !all_characters(below)) return false;
    if (below[0].line > row.line + 1 || !kind_.is_data(below[0]) || options_.header) return true;
    throw text::error_at(row.line,
                         "ambiguous: this may be a title or a symbol; leave a blank line after a "
                         "title, or say --no-header");
  }

  const ValueKind& kind_;
  const TableOptions& options_;
  bool by_spaces_;
};

}  // namespace

table::Head find_symbol_rows(const Grid& grid, const ValueKind& kind, const TableOptions& options,
                             table::Account& account) {
  const RowSpan rows = grid.rows;
  if (grid.has_header)
    return {{rows[0].cells.begin(), rows[0].cells.end()}, rows[0].line, false, rows.subspan(1)};
  return table::find_head(rows, Symbols(kind, options, grid.delimiter), {options.header}, account);
}

}  // namespace voraz::code
