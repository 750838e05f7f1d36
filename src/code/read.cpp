#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <numeric>
#include <unordered_map>

#include "code/columns.hpp"
#include "code/weight.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"
#include "text/rows.hpp"
#include "voraz/code.hpp"

namespace voraz {
namespace code {
namespace {

constexpr auto kWeightHeadings = std::to_array<std::string_view>(
    {"weight",       "weights",     "frequency",   "frequencies", "freq",      "count",
     "counts",       "occurrences", "probability", "prob",        "peso",      "frecuencia",
     "probabilidad", "frequência",  "frequenza",   "poids",       "fréquence", "probabilité",
     "gewicht",      "häufigkeit",  "anzahl"});
constexpr auto kCodeHeadings =
    std::to_array<std::string_view>({"code", "codes", "codeword", "code word", "huffman code",
                                     "código", "codigo", "codice", "codewort"});
constexpr auto kTotals = std::to_array<std::string_view>(
    {"total", "totals", "grand total", "sum", "suma", "summe", "gesamt", "somme", "totale"});

struct Fraction {
  std::uint64_t numerator = 0;
  std::uint64_t denominator = 0;
};

std::optional<Fraction> parse_fraction(std::string_view cell) {
  Fraction fraction;
  const char* end = cell.data() + cell.size();
  const auto [slash, error] = std::from_chars(cell.data(), end, fraction.numerator);
  if (error != std::errc() || slash == end || *slash != '/') return std::nullopt;
  const char* stop = std::from_chars(slash + 1, end, fraction.denominator).ptr;
  if (stop != end || fraction.denominator == 0) return std::nullopt;
  return fraction;
}

// Long division, for as long as a Weight has digits.
Weight to_weight(const Fraction& fraction) {
  Wide digits = fraction.numerator / fraction.denominator;
  Wide rest = fraction.numerator % fraction.denominator;
  int exponent = 0;
  for (; rest != 0; --exponent) {
    if (digits >> 120 != 0) {
      throw Error(ErrorKind::bad_input,
                  "the fraction has no exact decimal form; multiply all weights by a common "
                  "denominator, which leaves the code the same");
    }
    digits = digits * 10 + rest * 10 / fraction.denominator;
    rest = rest * 10 % fraction.denominator;
  }
  return WeightAccess::make(digits, exponent);
}

bool is_weight(std::string_view cell) { return text::is_number(cell) || parse_fraction(cell); }

bool is_codeword(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("01") == std::string_view::npos;
}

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

std::vector<Pair> read_pairs(Grid& grid, const ValueKind& kind) {
  std::vector<Pair> pairs = find_pairs(grid, kind);
  if (pairs.empty()) throw Error(ErrorKind::bad_input, "the table is empty");
  std::unordered_map<std::string_view, std::size_t> lines(pairs.size());
  for (Pair& pair : pairs) {
    pair.value = text::trim(pair.value);
    if (pair.symbol.empty()) {
      throw text::error_at(pair.line, "the symbol is missing; write a space as \" \"");
    }
    if (const auto [earlier, fresh] = lines.emplace(pair.symbol, pair.line); !fresh) {
      throw text::error_at(pair.line, "the symbol " + text::quote(pair.symbol) +
                                          " is repeated from line " +
                                          std::to_string(earlier->second));
    }
  }
  return pairs;
}

Weight read_weight(const Pair& pair, text::NumberReader& numbers) {
  const text::ExactNumber* number = numbers.read_exact(pair.value, pair.line);
  try {
    if (number != nullptr) return code::to_weight(*number);
    if (const auto fraction = parse_fraction(pair.value)) return to_weight(*fraction);
    throw Error(ErrorKind::bad_input, "the weight is not a number");
  } catch (const Error& error) {
    const std::string symbol = text::quote(pair.symbol);
    if (pair.value.empty())
      throw text::error_at(pair.line, "the weight of " + symbol + " is missing");
    throw text::error_at(
        pair.line, symbol + " has " + text::quote(pair.value) + ": " + error.what(), error.kind());
  }
}

// A spreadsheet's last row, known by its name and its sum together.
bool ends_with_total(const WeightTable& table) {
  if (table.size() < 3 || !is_one_of(table.back().symbol, kTotals)) return false;
  const ScaledWeights weights = scale(table);
  return weights.units.back() * 2 == weights.total;
}

}  // namespace
}  // namespace code

WeightTable read_weights(std::string bytes) {
  const std::string text = text::to_text(std::move(bytes), kMaxTableBytes);
  code::Grid grid = code::read_grid(text);
  const auto pairs = code::read_pairs(grid, {"weight", code::is_weight, code::kWeightHeadings});

  // Only the weights may settle what 1,234 means, wherever in the file they stood.
  std::string column;
  for (const code::Pair& pair : pairs) column.append(pair.value) += '\n';
  text::NumberReader numbers(column, {grid.delimiter == ';' ? ';' : '\t'});

  WeightTable table;
  table.reserve(pairs.size());
  for (const code::Pair& pair : pairs) {
    table.push_back({code::to_symbol(pair.symbol), code::read_weight(pair, numbers)});
  }
  if (grid.delimiter != 0 && code::ends_with_total(table)) table.pop_back();
  return table;
}

Codebook read_codebook(std::string bytes) {
  const std::string text = text::to_text(std::move(bytes), kMaxTableBytes);
  code::Grid grid = code::read_grid(text);
  Codebook codebook;
  for (const auto& pair :
       code::read_pairs(grid, {"code", code::is_codeword, code::kCodeHeadings})) {
    if (!pair.value.empty() && !code::is_codeword(pair.value)) {
      throw text::error_at(pair.line, text::quote(pair.symbol) + " has " + text::quote(pair.value) +
                                          ": a code is made of 0 and 1");
    }
    codebook.push_back({code::to_symbol(pair.symbol), std::string(pair.value)});
  }
  return codebook;
}

WeightTable count_characters(std::string_view text) {
  // UTF-8 sorts as its code points do.
  std::map<std::string_view, std::uint64_t> counts;
  for (std::size_t at = 0; at < text.size();) {
    const text::Character character = text::first_character(text.substr(at));
    if (!character.valid) {
      throw Error(ErrorKind::bad_input,
                  "byte " + std::to_string(at + 1) + " of the text is not UTF-8");
    }
    ++counts[text.substr(at, character.size)];
    at += character.size;
  }
  WeightTable table;
  for (const auto& [symbol, count] : counts) table.push_back({std::string(symbol), count});
  return table;
}

}  // namespace voraz
