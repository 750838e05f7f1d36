#include <algorithm>
#include <charconv>
#include <unordered_map>

#include "code/read/columns.hpp"
#include "code/read/totals.hpp"
#include "code/weight.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"
#include "voraz/code.hpp"

namespace voraz {
namespace code {
namespace {

// A byte that text cannot hold is written \x00 or \x80 to \xFF.
std::string to_symbol(std::string_view cell) {
  unsigned char byte = 0;
  const char* end = cell.data() + cell.size();
  if (cell.size() == 4 && cell.starts_with("\\x") &&
      std::from_chars(end - 2, end, byte, 16).ptr == end && (byte == 0 || byte >= 0x80)) {
    return {static_cast<char>(byte)};
  }
  return std::string(cell);
}

// One row of lengths alone, as DEFLATE's specification lists them, is for the symbols 0, 1, 2...
void number_bare_lengths(Grid& grid, table::Account& account) {
  if (grid.rows.size() != 1 || grid.rows[0].size() < 3 ||
      length_kind().count_in(grid.rows[0]) != grid.rows[0].size())
    return;
  const table::Row lengths = grid.rows[0];
  grid.rows.clear();
  grid.pairs = true;
  grid.delimiter = 0;
  for (std::size_t i = 0; i < lengths.size(); ++i)
    grid.add_pair(lengths.line, grid.keep(std::to_string(i)), lengths[i]);
  account.state("no names, so the symbols are numbered from 0");
}

// A file's pairs of symbols and values, and the account of how they were found.
class TableFile {
 public:
  TableFile(std::string bytes, const ValueKind& kind, const TableOptions& options)
      : text_(text::to_text(std::move(bytes), kMaxTableBytes)),
        grid_(read_grid(text_, options, account_)),
        options_(options) {
    if (&kind == &length_kind()) number_bare_lengths(grid_, account_);
    pairs_ = find_pairs(grid_, kind, options, account_, reading_);
    if (pairs_.empty()) throw Error(ErrorKind::bad_input, "the table is empty");
    grid_.rows = {};
    for (Pair& pair : pairs_) pair.value = text::trim(pair.value);
  }

  [[nodiscard]] const std::vector<Pair>& pairs() const { return pairs_; }
  [[nodiscard]] char delimiter() const { return grid_.delimiter; }

  // Only in a table that people lay out: lists of pairs and JSON have no total.
  void drop_total(WeightTable& table) {
    const std::optional<std::size_t> row =
        grid_.delimiter == 0 ? std::nullopt : find_total(pairs_, table, account_);
    if (!row) return;
    account_.ignore_line(pairs_[*row].line, "the total");
    pairs_.erase(pairs_.begin() + *row);
    table.erase(table.begin() + *row);
  }

  template <class Rows>
  LoadedTable<Rows> finish(Rows rows) {
    check_symbols();
    reading_.symbols = rows.size();
    reading_.summary = account_.summary("table of " + table::count_of(rows.size(), "symbol"));
    reading_.ignored = account_.ignored();
    reading_.warnings = account_.warnings();
    return {std::move(rows), std::move(reading_)};
  }

 private:
  void check_symbols() const {
    const bool limited = pairs_.size() > options_.max_symbols;
    check_symbol_count(pairs_.size(),
                       limited ? std::ranges::count_if(pairs_, needs_code, &Pair::value) : 0,
                       options_);
    std::unordered_map<std::string_view, std::size_t> lines(pairs_.size());
    for (const Pair& pair : pairs_) {
      if (pair.symbol.empty())
        throw text::error_at(pair.line, "the symbol is missing; write a space as \" \"");
      if (const auto [earlier, fresh] = lines.emplace(pair.symbol, pair.line); !fresh) {
        throw text::error_at(pair.line, "the symbol " + text::quote(pair.symbol) +
                                            " is repeated from line " +
                                            std::to_string(earlier->second));
      }
    }
  }

  std::string text_;
  table::Account account_;
  Grid grid_;
  const TableOptions& options_;
  TableReading reading_;
  std::vector<Pair> pairs_;
};

Error bad_value(const Pair& pair, const ValueKind& kind, const std::string& cause,
                ErrorKind error = ErrorKind::bad_input) {
  const std::string symbol = text::quote(pair.symbol);
  if (pair.value.empty())
    return text::error_at(pair.line,
                          "the " + std::string(kind.noun) + " of " + symbol + " is missing");
  return text::error_at(pair.line, symbol + " has " + text::quote(pair.value) + ": " + cause,
                        error);
}

Weight read_weight(const Pair& pair, text::NumberReader& numbers, bool may_be_header) {
  const text::ExactNumber* number = numbers.read_exact(pair.value, pair.line);
  if (number == nullptr) {
    if (const auto fraction = parse_fraction(pair.value)) return WeightAccess::make(*fraction);
    throw bad_value(pair, weight_kind(),
                    std::string("the weight is not a number") +
                        (may_be_header ? "; if the row is a header, say --header" : ""));
  }
  try {
    return to_weight(*number);
  } catch (const Error& error) {
    throw bad_value(pair, weight_kind(), error.what(), error.kind());
  }
}

}  // namespace
}  // namespace code

LoadedTable<WeightTable> load_weights(std::string bytes, const TableOptions& options) {
  code::TableFile file(std::move(bytes), code::weight_kind(), options);

  // Only the weights may settle what 1,234 means, wherever in the file they stood.
  std::string column;
  for (const code::Pair& pair : file.pairs()) column.append(pair.value) += '\n';
  text::NumberReader numbers(column, {file.delimiter() == ';' ? ';' : '\t'});

  WeightTable table;
  table.reserve(file.pairs().size());
  for (const code::Pair& pair : file.pairs()) {
    const bool may_be_header =
        pair.line == 1 && table.empty() && !options.header && file.delimiter() != 0;
    table.push_back(
        {code::to_symbol(pair.symbol), code::read_weight(pair, numbers, may_be_header)});
  }
  file.drop_total(table);
  return file.finish(std::move(table));
}

LoadedTable<Codebook> load_codebook(std::string bytes, const TableOptions& options) {
  const code::ValueKind& kind = code::code_kind();
  code::TableFile file(std::move(bytes), kind, options);
  Codebook codebook;
  for (const code::Pair& pair : file.pairs()) {
    if (!pair.value.empty() && !kind.matches(pair.value))
      throw code::bad_value(pair, kind, "a code is made of 0 and 1");
    codebook.push_back({code::to_symbol(pair.symbol), std::string(pair.value)});
  }
  return file.finish(std::move(codebook));
}

LoadedTable<LengthTable> load_lengths(std::string bytes, const TableOptions& options) {
  const code::ValueKind& kind = code::length_kind();
  code::TableFile file(std::move(bytes), kind, options);
  LengthTable table;
  for (const code::Pair& pair : file.pairs()) {
    // pandas writes whole numbers as 3.0 once a column has held a float.
    const auto number = text::NumberReader().read(pair.value, pair.line);
    const std::uint64_t length = number ? number->whole.value_or(UINT64_MAX) : UINT64_MAX;
    if (length > kMaxGivenLength) {
      throw code::bad_value(
          pair, kind, "a length is a whole number from 0 to " + std::to_string(kMaxGivenLength),
          text::is_digits(pair.value) ? ErrorKind::limit : ErrorKind::bad_input);
    }
    table.push_back({code::to_symbol(pair.symbol), static_cast<unsigned>(length)});
  }
  return file.finish(std::move(table));
}

WeightTable read_weights(std::string bytes) { return load_weights(std::move(bytes)).rows; }

Codebook read_codebook(std::string bytes) { return load_codebook(std::move(bytes)).rows; }

}  // namespace voraz
