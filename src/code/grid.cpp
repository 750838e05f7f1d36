#include "code/grid.hpp"

#include <algorithm>
#include <functional>
#include <optional>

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

  // Empty unless the whole text is such a list. One pair to a line is left to the row reader.
  std::optional<Grid> scan() {
    skip(" \t\r\n");
    const bool braced = rest_.starts_with('{');
    if (braced) rest_.remove_prefix(1);
    Grid grid;
    grid.pairs = true;
    bool listed = false;
    for (skip(" \t\r\n"); !rest_.empty() && rest_[0] != '}';) {
      const std::string_view symbol = take_token();
      skip(" \t");
      if (symbol.empty() || !(rest_.starts_with(':') || rest_.starts_with('='))) return {};
      rest_.remove_prefix(1);
      skip(" \t");
      const std::string_view value = take_token();
      if (value.empty()) return {};
      listed |= !grid.rows.empty() && grid.rows.back().line == line_;
      grid.rows.push_back({line_, {symbol, value}});
      check_cell_count(2 * grid.rows.size(), line_);
      skip(" \t");
      if (rest_.starts_with(',') || rest_.starts_with(';')) {
        listed = true;
        rest_.remove_prefix(1);
      }
      skip(" \t\r\n");
    }
    if (braced != rest_.starts_with('}')) return {};
    if (braced) rest_.remove_prefix(1);
    skip(" \t\r\n");
    if (!rest_.empty() || !(listed || braced)) return {};
    return grid;
  }

 private:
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

bool is_within(std::string_view part, std::string_view whole) {
  const std::less_equal<> not_after;
  return not_after(whole.data(), part.data()) && not_after(part.data(), &whole.back());
}

bool is_blank(std::string_view cell) { return text::trim(cell).empty(); }

Grid read_delimited(std::string_view text) {
  text::Dialect dialect = text::detect_dialect(text);
  dialect.keep_lone_blank = true;
  Grid grid;
  grid.delimiter = dialect.delimiter;
  std::size_t cells = 0;
  for (text::Rows rows(text, dialect); rows.next();) {
    if (is_comment(rows, dialect.delimiter)) continue;
    std::size_t size = rows.size();
    while (size > 1 && is_blank(rows[size - 1]) && !rows.quoted(size - 1)) --size;
    check_cell_count(cells += size, rows.line());
    GridRow& row = grid.rows.emplace_back(GridRow{rows.line(), {}});
    row.cells.reserve(size);
    for (const std::string_view field : rows.fields().first(size)) {
      if (dialect.delimiter == ' ' && field == "%" && row.size() > 1 &&
          text::is_number(row.cells.back())) {
        row.cells.back() = grid.keep(std::string(row.cells.back()) + '%');
      } else {
        row.cells.push_back(is_within(field, text) ? field : grid.keep(std::string(field)));
      }
    }
  }
  return grid;
}

}  // namespace

void check_cell_count(std::size_t cells, std::size_t line) {
  if (cells <= kMaxCells) return;
  throw text::error_at(line, "a table may have at most " + std::to_string(kMaxCells) + " cells",
                       ErrorKind::limit);
}

Grid read_grid(std::string_view text) {
  if (looks_like_json(text)) return read_json_grid(text);
  if (std::optional<Grid> pairs = PairScanner(text).scan()) return std::move(*pairs);
  return read_delimited(text);
}

}  // namespace voraz::code
