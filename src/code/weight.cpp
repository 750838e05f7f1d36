#include "code/weight.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <climits>
#include <cstdlib>
#include <limits>

#include "text/escape.hpp"

namespace voraz {
namespace code {
namespace {

constexpr std::size_t kMaxDigits = 38;
constexpr int kMaxMagnitude = 400;  // takes in every double
constexpr Wide kMaxTotal = Wide{100'000'000'000'000'000} * 1'000'000'000'000'000'000;

}  // namespace

Weight WeightAccess::make(Wide digits, int exponent) {
  Weight weight;
  if (digits == 0) return weight;
  for (; digits % 10 == 0; digits /= 10) ++exponent;
  weight.low_ = static_cast<std::uint64_t>(digits);
  weight.high_ = static_cast<std::uint64_t>(digits >> 64);
  weight.exponent_ = exponent;
  return weight;
}

Weight to_weight(const text::ExactNumber& number) {
  if (number.negative) throw Error(ErrorKind::bad_input, "a weight cannot be negative");
  if (number.digits.size() > kMaxDigits) {
    throw Error(ErrorKind::overflow, "a weight may have at most 38 significant digits");
  }
  if (std::abs(number.exponent) > kMaxMagnitude) {
    throw Error(ErrorKind::overflow, "a weight must be 0 or lie between 1e-400 and 1e400");
  }
  Wide digits = 0;
  for (const char digit : number.digits) digits = digits * 10 + (digit - '0');
  return WeightAccess::make(digits, number.exponent);
}

std::string to_string(Wide value) {
  constexpr std::uint64_t kPart = 10'000'000'000'000'000'000U;
  std::string low = std::to_string(static_cast<std::uint64_t>(value % kPart));
  if (value < kPart) return low;
  return to_string(value / kPart) + std::string(19 - low.size(), '0') + low;
}

ScaledWeights scale(const WeightTable& table) {
  ScaledWeights scaled;
  int finest = INT_MAX;
  for (const WeightedSymbol& row : table) {
    if (row.weight != Weight()) finest = std::min(finest, WeightAccess::exponent(row.weight));
  }
  if (finest != INT_MAX) scaled.exponent = finest;
  scaled.units.reserve(table.size());
  for (const WeightedSymbol& row : table) {
    Wide units = WeightAccess::digits(row.weight);
    for (int i = WeightAccess::exponent(row.weight); i > finest && units < kMaxTotal; --i) {
      units *= 10;
    }
    if (units >= kMaxTotal - scaled.total) {
      throw Error(ErrorKind::overflow, "the total weight overflows at " + text::quote(row.symbol) +
                                           ": summing exactly would take over 35 digits; round "
                                           "the weights");
    }
    scaled.total += units;
    scaled.units.push_back(units);
  }
  return scaled;
}

}  // namespace code

Weight::Weight(std::uint64_t value, bool negative) : Weight(code::WeightAccess::make(value, 0)) {
  if (negative) throw Error(ErrorKind::bad_input, "a weight cannot be negative");
}

Weight::Weight(double value) {
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  *this = parse({text.data(), end});
}

Weight Weight::parse(std::string_view text) {
  const auto number = text::parse_exact(text, text::DecimalMark::point);
  if (!number) {
    throw Error(ErrorKind::bad_input, "the weight " + text::quote(text) + " is not a number");
  }
  return code::to_weight(*number);
}

std::string Weight::to_string() const {
  constexpr int kMaxZeros = 24;
  std::string digits = code::to_string(code::WeightAccess::digits(*this));
  const int point = static_cast<int>(digits.size()) + exponent_;
  if (exponent_ > kMaxZeros || point < -kMaxZeros) return digits + 'e' + std::to_string(exponent_);
  if (exponent_ >= 0) return digits.append(exponent_, '0');
  if (point > 0) return digits.insert(point, ".");
  return "0." + std::string(-point, '0') + digits;
}

double Weight::to_double() const {
  const std::string text = to_string();
  // What is out of range leaves the value alone.
  double value = exponent_ > 0 ? std::numeric_limits<double>::infinity() : 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace voraz
