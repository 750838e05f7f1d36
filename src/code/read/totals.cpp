#include "code/read/totals.hpp"

#include <algorithm>
#include <cmath>

#include "code/weight.hpp"
#include "text/escape.hpp"

namespace voraz::code {
namespace {

long double power_of_ten(int exponent) { return exponent == 0 ? 1 : std::pow(10.0L, exponent); }

long double approximate(const Weight& weight) {
  return static_cast<long double>(WeightAccess::digits(weight)) *
         power_of_ten(WeightAccess::exponent(weight)) /
         static_cast<long double>(WeightAccess::denominator(weight));
}

enum class Match { no, rounded, exact };

// Whether one row holds the sum of the others. Each may have lost half a unit of its last digit.
Match match_sum(const WeightTable& table, std::size_t row) {
  constexpr long double kFloatError = 1e-12L;
  constexpr long double kMostRounding = 0.05L;
  long double sum = 0;
  int finest = 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (i == row) continue;
    sum += approximate(table[i].weight);
    finest = std::min(finest, WeightAccess::exponent(table[i].weight));
  }
  const Weight& total = table[row].weight;
  const long double gap = std::abs(approximate(total) - sum);
  if (gap <= sum * kFloatError) return Match::exact;
  const long double rounding = (static_cast<long double>(table.size() - 1) * power_of_ten(finest) +
                                power_of_ten(std::min(WeightAccess::exponent(total), 0))) /
                               2;
  return gap <= std::min(rounding, sum * kMostRounding) ? Match::rounded : Match::no;
}

// The words that stand among single characters as symbols.
bool names_a_symbol(std::string_view cell) {
  static const table::Words kWords(
      "space blank spc sp tab newline nl lf cr eof eos eot eob end stop esc escape other others "
      "rest "
      "comma period dot nul null espacio espaço espace leerzeichen spazio пробел 空格");
  const bool starts_as_word =
      !cell.empty() && (static_cast<unsigned char>(cell[0]) >= 0x80 ||
                        ((cell[0] | 0x20) >= 'a' && (cell[0] | 0x20) <= 'z'));
  return cell.size() < 3 || !starts_as_word || is_character(cell) || kWords.has(cell);
}

// What is known of the table's rows, and where doubts about them go.
class TotalFinder {
 public:
  TotalFinder(const std::vector<Pair>& pairs, const WeightTable& table, table::Account& account)
      : pairs_(pairs),
        table_(table),
        account_(account),
        last_(table.size() - 1),
        words_(std::ranges::count_if(
            pairs, [](const Pair& pair) { return !is_character(pair.symbol); })) {}

  [[nodiscard]] std::optional<std::size_t> find_by_name() const {
    for (const std::size_t row : {last_, std::size_t{0}}) {
      const std::string_view name = pairs_[row].symbol;
      if (row == last_ ? !name.empty() && !is_total_name(name) : !is_total_word(name)) continue;
      const Match match = match_sum(table_, row);
      if (match == Match::no) continue;
      if (words_ > 1 && (match == Match::rounded || row != last_)) warn(row, kDropped);
      return row;
    }
    return std::nullopt;
  }

  // In a language that we do not know, the total is the one word among single characters.
  [[nodiscard]] std::optional<std::size_t> find_by_sum() const {
    const std::string_view name = pairs_[last_].symbol;
    if (is_character(name) && name != " ") return std::nullopt;
    const Match match = match_sum(table_, last_);
    const bool is_whole = table_[last_].weight == Weight(100) || table_[last_].weight == Weight(1);
    if (match == Match::no || (match == Match::rounded && !is_whole)) return std::nullopt;
    if (words_ == 1 && !names_a_symbol(name)) {
      warn(last_, kDropped);
      return last_;
    }
    if (table_.size() > 3) warn(last_, kKept);
    return std::nullopt;
  }

  // Among words, "total" is just another, unless it comes last and outweighs them all.
  void warn_of_names(std::optional<std::size_t> total) const {
    const bool few_words = words_ <= 4 && 2 * words_ < table_.size();
    const auto size_of = [](const WeightedSymbol& row) { return approximate(row.weight); };
    for (std::size_t row = few_words ? 0 : last_; row <= last_; ++row) {
      if (row == total || !is_total_word(pairs_[row].symbol)) continue;
      if (few_words || &*std::ranges::max_element(table_, {}, size_of) == &table_[row])
        warn(row, kKept);
    }
  }

 private:
  static constexpr std::string_view kDropped =
      " is ignored as the total, but may be a symbol; if so, move it to the middle of the table";
  static constexpr std::string_view kKept =
      " is read as a symbol, but may be a total; if so, remove it";

  static bool is_total_word(std::string_view name) {
    return !is_character(name) && is_total_name(name);
  }

  void warn(std::size_t row, std::string_view doubt) const {
    account_.warn(pairs_[row].line, text::quote(pairs_[row].symbol).append(doubt));
  }

  const std::vector<Pair>& pairs_;
  const WeightTable& table_;
  table::Account& account_;
  std::size_t last_;
  std::size_t words_;
};

}  // namespace

std::optional<std::size_t> find_total(const std::vector<Pair>& pairs, const WeightTable& table,
                                      table::Account& account) {
  if (table.size() < 3) return std::nullopt;
  const TotalFinder finder(pairs, table, account);
  std::optional<std::size_t> total = finder.find_by_name();
  if (!total) total = finder.find_by_sum();
  finder.warn_of_names(total);
  return total;
}

}  // namespace voraz::code
