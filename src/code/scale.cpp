#include "code/scale.hpp"

#include <algorithm>
#include <numeric>

#include "text/escape.hpp"

namespace voraz::code {
namespace {

using Access = WeightAccess;

constexpr Wide kMaxWideTotal = Wide{100'000'000'000'000'000} * 1'000'000'000'000'000'000;
constexpr std::size_t kMaxDenominatorWords = 64;
constexpr std::size_t kMaxWordsInAll = std::size_t{1} << 25;

// Divides both by what they have in common.
void cancel(Natural& amount, std::uint64_t& divisor) {
  const std::uint64_t common = std::gcd(amount % divisor, divisor);
  amount.divide(common);
  divisor /= common;
}

std::optional<Fraction> to_fraction(Natural amount, int exponent,
                                    std::vector<std::uint64_t> divisors) {
  multiply_by_power_of_ten(amount, exponent);
  divisors.insert(divisors.end(), std::max(-exponent, 0), 10);
  std::uint64_t denominator = 1;
  for (std::uint64_t divisor : divisors) {
    cancel(amount, divisor);
    if (__builtin_mul_overflow(denominator, divisor, &denominator)) return std::nullopt;
  }
  if (amount.words() > 1) return std::nullopt;
  return Fraction{static_cast<std::uint64_t>(amount.to_wide().value_or(0)), denominator};
}

struct CommonUnit {
  Unit unit;
  Natural denominator = 1;
};

CommonUnit find_unit(const WeightTable& table) {
  CommonUnit common;
  std::vector<std::uint64_t>& divisors = common.unit.divisors;
  int finest = INT_MAX;
  for (const auto& [symbol, weight] : table) {
    if (weight != Weight()) finest = std::min(finest, Access::exponent(weight));
    if (!Access::is_fraction(weight)) continue;
    const std::uint64_t denominator = Access::denominator(weight);
    const std::uint64_t lacking =
        denominator / std::gcd(common.denominator % denominator, denominator);
    common.denominator *= lacking;
    if (common.denominator.words() > kMaxDenominatorWords) {
      throw Error(ErrorKind::overflow, "the fractions' common denominator overflows " +
                                           std::to_string(64 * kMaxDenominatorWords) + " bits at " +
                                           text::quote(symbol) + "; write them as decimals");
    }
    if (divisors.empty() || divisors.back() > UINT64_MAX / lacking) divisors.push_back(1);
    divisors.back() *= lacking;
  }
  if (finest != INT_MAX) common.unit.exponent = finest;
  return common;
}

std::optional<Scaled<Wide>> scale_wide(const WeightTable& table, const CommonUnit& common) {
  if (common.denominator.words() > 1) return std::nullopt;
  const auto denominator = static_cast<std::uint64_t>(common.denominator.to_wide().value_or(1));
  Scaled<Wide> scaled{{}, 0, common.unit};
  scaled.units.reserve(table.size());
  for (const WeightedSymbol& row : table) {
    Wide units = 0;
    if (__builtin_mul_overflow(Access::digits(row.weight),
                               denominator / Access::denominator(row.weight), &units))
      return std::nullopt;
    for (int i = Access::exponent(row.weight); i > common.unit.exponent && units < kMaxWideTotal;
         --i)
      units *= 10;
    if (units >= kMaxWideTotal - scaled.total) return std::nullopt;
    scaled.total += units;
    scaled.units.push_back(units);
  }
  return scaled;
}

Scaled<Natural> scale_natural(const WeightTable& table, const CommonUnit& common) {
  Scaled<Natural> scaled{{}, 0, common.unit};
  for (const auto& [symbol, weight] : table) {
    Natural units = common.denominator;
    units.divide(Access::denominator(weight));
    const Wide digits = Access::digits(weight);
    constexpr std::uint64_t kHalfWord = std::uint64_t{1} << 32;
    units = units * static_cast<std::uint64_t>(digits >> 64) * kHalfWord * kHalfWord +
            units * static_cast<std::uint64_t>(digits);
    multiply_by_power_of_ten(units, Access::exponent(weight) - common.unit.exponent);
    scaled.total += units;
    if (scaled.total.words() > kMaxWordsInAll / table.size()) {
      throw Error(ErrorKind::overflow,
                  "the total weight overflows at " + text::quote(symbol) +
                      ": with this many symbols, exact sums may take at most " +
                      std::to_string(kMaxWordsInAll / table.size() * 64) +
                      " bits; round the weights");
    }
    scaled.units.push_back(std::move(units));
  }
  return scaled;
}

}  // namespace

Weight Unit::times(Natural amount) const {
  if (!divisors.empty()) {
    if (const auto fraction = to_fraction(amount, exponent, divisors))
      return Access::make(*fraction);
  }
  return round_to_weight(std::move(amount), exponent, divisors);
}

ScaledWeights scale(const WeightTable& table) {
  const CommonUnit common = find_unit(table);
  if (std::optional<Scaled<Wide>> scaled = scale_wide(table, common)) return std::move(*scaled);
  return scale_natural(table, common);
}

}  // namespace voraz::code
