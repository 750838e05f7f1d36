#include "code/read/grid.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "code/read/markup.hpp"
#include "code/read/vocabulary.hpp"
#include "table/head.hpp"
#include "table/json.hpp"
#include "text/input.hpp"
#include "text/number.hpp"
#include "text/rows.hpp"

namespace voraz::code {
namespace {

constexpr auto npos = std::string_view::npos;

// A list such as `a:45, b:13`, `A=0.5 B=0.5` or `{'a': 45, 'b': 13}`.
class PairScanner {
 public:
  explicit PairScanner(std::string_view text) : rest_(text) {}

  // Calls add(line, symbol, value), and says whether the whole text was such a list. One pair to a
  // line is left to the row reader.
  template <class Add>
  bool scan(const Add& add) {
    skip_titles();
    const bool braced = rest_.starts_with('{');
    if (braced) rest_.remove_prefix(1);
    bool listed = braced;
    std::size_t count = 0;
    std::size_t last_line = 0;
    for (skip_space(); !rest_.empty() && rest_[0] != '}'; skip_space()) {
      const std::string_view symbol = take_token();
      skip(" \t");
      if (symbol.empty() || !(rest_.starts_with(':') || rest_.starts_with('='))) return false;
      rest_.remove_prefix(1);
      skip(" \t");
      const std::string_view value = take_token();
      if (value.empty()) return false;
      listed |= std::exchange(last_line, line_) == line_;
      if (!listed && ++count > table::kSampleRows) return false;
      add(line_, symbol, value);
      skip(" \t");
      if (rest_.starts_with(',') || rest_.starts_with(';')) {
        listed = true;
        rest_.remove_prefix(1);
      }
    }
    if (braced != rest_.starts_with('}')) return false;
    if (braced) rest_.remove_prefix(1);
    skip_space();
    return rest_.empty() && listed;
  }

  std::vector<std::size_t> title_lines;

 private:
  [[nodiscard]] std::string_view first_line() const {
    text::Lines lines(rest_);
    return lines.next() ? lines.text() : "";
  }

  void skip_space() {
    const std::size_t line = line_;
    for (skip(" \t\r\n"); line_ != line && text::is_rule(first_line()); skip(" \t\r\n"))
      rest_.remove_prefix(first_line().size());
  }

  // A title has no digit, and no colon but at its end.
  void skip_titles() {
    for (skip_space(); !rest_.empty() && title_lines.size() < table::kMaxTitleRows; skip_space()) {
      const std::string_view line = text::trim(first_line());
      if (line.find_first_of("0123456789{=") != npos || line.find(':') < line.size() - 1 ||
          line.size() < 4)
        return;
      title_lines.push_back(line_);
      rest_.remove_prefix(first_line().size());
    }
  }

  void skip(std::string_view characters) {
    const std::size_t size = std::min(rest_.find_first_not_of(characters), rest_.size());
    line_ += text::line_of(rest_, size) - 1;
    rest_.remove_prefix(size);
  }

  std::string_view take_token() {
    if (rest_.starts_with('\'') || rest_.starts_with('"')) {
      const std::size_t close = rest_.find(rest_[0], 1);
      if (close == npos) return {};
      const std::string_view token = rest_.substr(1, close - 1);
      rest_.remove_prefix(close + 1);
      return token;
    }
    const auto token_end = [&](std::size_t from) {
      return std::min(rest_.find_first_of(" \t\r\n,;:={}", from), rest_.size());
    };
    std::size_t size = token_end(0);
    if (rest_.substr(size).starts_with(',')) {
      // A decimal comma, unless the digits after it are the next symbol.
      const std::size_t longer = token_end(size + 1);
      const std::size_t next = rest_.find_first_not_of(' ', longer);
      const bool is_key = next != npos && (rest_[next] == ':' || rest_[next] == '=');
      if (!is_key && text::is_number(rest_.substr(0, longer))) size = longer;
    }
    const std::string_view token = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return token;
  }

  std::string_view rest_;
  std::size_t line_ = 1;
};

std::optional<Grid> read_pair_list(std::string_view text, const TableOptions& options,
                                   table::Account& account) {
  std::size_t symbols = 0;
  std::size_t coded = 0;
  const auto count = [&](std::size_t, std::string_view, std::string_view value) {
    check_symbol_count(++symbols, coded += needs_code(value) ? 1 : 0, options);
  };
  if (!PairScanner(text).scan(count)) return std::nullopt;
  Grid grid;
  grid.pairs = true;
  PairScanner scanner(text);
  scanner.scan(std::bind_front(&Grid::add_pair, &grid));
  for (const std::size_t line : scanner.title_lines) account.ignore_line(line, "a title");
  return grid;
}

// `#` is also a symbol, so a comment must not read as a symbol and a number.
bool is_comment(const text::Rows& rows, char delimiter) {
  const std::string_view raw = text::trim(rows.raw());
  if (!raw.starts_with('#') || raw.size() == 1) return false;
  if (delimiter == ' ') {
    return !text::is_number(rows[1]) && (rows.size() != 2 || rows[1].find('/') == npos);
  }
  if (rows.size() == 1) return true;
  const bool is_prose = raw.substr(raw.find(delimiter) + 1).starts_with(' ');
  return raw[1] == ' ' && rows[0].size() > 1 && (is_prose || !text::is_number(rows[1]));
}

bool is_blank(std::string_view cell) { return text::trim(cell).empty(); }

std::size_t useful_size(const text::Rows& rows) {
  std::size_t size = rows.size();
  while (size > 1 && is_blank(rows[size - 1]) && !rows.quoted(size - 1)) --size;
  return size;
}

// Counts what can only be symbols, without storing them.
void refuse_oversize(std::string_view text, const text::Dialect& dialect,
                     const TableOptions& options) {
  const auto is_value = weight_kind().matches;
  const auto is_zero = [&](std::string_view cell) { return is_value(cell) && !needs_code(cell); };
  const auto less_titles = [](std::size_t count) {
    return count - std::min(count, table::kMaxTitleRows);
  };
  std::size_t cells = 0;
  std::size_t symbols = 0;
  std::size_t coded = 0;
  for (text::Rows rows(text, dialect); rows.next();) {
    if (is_comment(rows, dialect.delimiter)) continue;
    const auto fields = rows.fields().first(useful_size(rows));
    check_cell_count(cells += fields.size(), rows.line());
    if (fields.size() < 2 || (rows.line() == 1 && fields[0].empty())) continue;
    if (!std::any_of(fields.rbegin(), fields.rend(), is_value)) {
      if (symbols < table::kMaxTitleRows) symbols = 0;  // those above a header were titles
      continue;
    }
    if (symbols >= kMaxCodeSymbols && std::ranges::any_of(fields, is_total_name)) continue;
    if (options.max_symbols < kMaxCodeSymbols) {
      coded += std::ranges::none_of(fields, is_zero) ? 1 : 0;
      // A table may also run across.
      if (fields.size() > options.max_symbols)
        coded = std::max<std::size_t>(coded, std::ranges::count_if(fields, needs_code));
    }
    check_symbol_count(++symbols, less_titles(coded), options);
  }
}

// "15 %" is one cell, though blanks part the others.
void join_percent_signs(table::Row& row, Grid& grid) {
  std::size_t size = 0;
  for (const std::string_view cell : row.cells) {
    if (cell == "%" && size > 1 && text::is_number(row[size - 1])) {
      row.cells[size - 1] = grid.keep(std::string(row[size - 1]) + '%');
    } else {
      row.cells[size++] = cell;
    }
  }
  row.cells = row.cells.first(size);
}

// The row of the space character looks like a value without a symbol: "  45", " = 45", or
// "45  " where the values come first, as uniq -c writes them.
void restore_space(table::Row& row, std::string_view raw, Grid& grid, table::Account& account) {
  const auto is_gap = [](std::string_view two) { return two == "  " || two == " \t"; };
  if (grid.delimiter != ' ') {
    const bool blank_first =
        row.size() == 2 && row[0].empty() && raw.starts_with(' ') && grid.delimiter != '|';
    if (blank_first && weight_kind().matches(row[1])) row.cells[0] = " ";
  } else if (row.size() == 1 && weight_kind().matches(row[0])) {
    const std::size_t indent = raw.find(row[0]);
    if (raw.size() - indent == row[0].size() + 2 && raw.ends_with("  ")) {
      row = grid.make_row(row.line, std::array<std::string_view, 2>{row[0], " "});
    } else if (is_gap(raw.substr(0, 2))) {
      row = grid.make_row(row.line, std::array<std::string_view, 2>{" ", row[0]});
      if (indent > 2)
        account.warn(row.line, "this is read as the row of the space; write \" \" to confirm that");
    }
  }
}

// As in "Symbol: A B C" above "Probability: 0.5 0.3 0.2".
bool only_labels_have_colons(std::string_view text) {
  text::Rows rows(text, {':'});
  for (std::size_t row = 0; row < table::kMaxTitleRows && rows.next(); ++row) {
    std::string_view rest = rows[1];
    if (weight_kind().matches(rest) || rows.size() > 2) return false;
    const std::string_view first = text::take_word(rest);
    if (weight_kind().matches(first) && weight_kind().matches(text::take_word(rest))) return true;
  }
  return false;
}

Grid read_delimited(std::string_view text, const TableOptions& options, table::Account& account) {
  text::Dialect dialect = text::detect_dialect(text);
  if (dialect.delimiter == ':' && only_labels_have_colons(text)) dialect.delimiter = ' ';
  dialect.keep_lone_blank = true;
  if (text.size() > 2 * options.max_symbols) refuse_oversize(text, dialect, options);
  Grid grid;
  grid.delimiter = dialect.delimiter;
  for (text::Rows rows(text, dialect); rows.next();) {
    if (is_comment(rows, dialect.delimiter)) {
      account.ignore_line(rows.line(), "a comment");
      continue;
    }
    table::Row row = grid.copy_row(rows, useful_size(rows));
    if (dialect.delimiter == ' ') join_percent_signs(row, grid);
    restore_space(row, rows.raw(), grid, account);
    grid.rows.push_back(row);
  }
  return grid;
}

Grid read_plain(std::string_view text, const TableOptions& options, table::Account& account) {
  if (std::optional<Grid> pairs = read_pair_list(text, options, account)) return std::move(*pairs);
  return read_delimited(text, options, account);
}

}  // namespace

void check_cell_count(std::size_t cells, std::size_t line) {
  if (cells <= kMaxCells) return;
  throw text::error_at(line, "a table may have at most " + std::to_string(kMaxCells) + " cells",
                       ErrorKind::limit);
}

void check_symbol_count(std::size_t symbols, std::size_t coded, const TableOptions& options) {
  if (symbols <= kMaxCodeSymbols && coded <= options.max_symbols) return;
  const bool asked = coded > options.max_symbols;
  throw Error(ErrorKind::limit, (asked ? options.limited_by : "a code") + " takes at most " +
                                    std::to_string(asked ? options.max_symbols : kMaxCodeSymbols) +
                                    " symbols, and the table has more");
}

bool needs_code(std::string_view cell) {
  return cell.substr(0, cell.find_first_of("eE/")).find_first_of("123456789") != npos &&
         weight_kind().matches(cell);
}

Grid read_grid(std::string_view text, const TableOptions& options, table::Account& account) {
  if (table::looks_like_json(text)) return read_json_grid(text, options, account);
  std::optional<std::string> stripped = strip_markup(text);
  if (!stripped) return read_plain(text, options, account);
  Grid grid = read_plain(*stripped, options, account);
  for (const table::Row& row : grid.rows) {
    for (std::string_view& cell : row.cells)
      cell = grid.keep(std::string(text::strip_emphasis(cell)));
  }
  account.state("without its list marks");
  return grid;
}

}  // namespace voraz::code
