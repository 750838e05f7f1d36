#include "code/weight.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <limits>
#include <numeric>

#include "text/escape.hpp"
#include "text/fold.hpp"
#include "text/rows.hpp"

namespace voraz {
namespace code {
namespace {

constexpr std::size_t kMaxDigits = 38;
constexpr int kMaxMagnitude = 400;  // takes in every double
constexpr int kWordDigits = 19;
constexpr std::uint64_t kWordPower = 10'000'000'000'000'000'000U;
constexpr Wide kDigitsLimit = Wide{kWordPower} * kWordPower;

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

Weight WeightAccess::make(Fraction fraction) {
  const std::uint64_t common = std::gcd(fraction.numerator, fraction.denominator);
  const std::uint64_t denominator = fraction.denominator / common;
  Weight weight;
  weight.low_ = fraction.numerator / common;
  weight.high_ = denominator;
  weight.exponent_ = kFraction;
  // Long division, for as long as a decimal has digits.
  Wide digits = weight.low_ / denominator;
  int exponent = 0;
  for (Wide rest = weight.low_ % denominator; rest != 0;
       rest = rest * 10 % denominator, --exponent) {
    if (digits >= kDigitsLimit / 10) return weight;
    digits = digits * 10 + rest * 10 / denominator;
  }
  return make(digits, exponent);
}

std::optional<Fraction> parse_fraction(std::string_view text) {
  // A character such as ⅓ folds to its two numbers, with U+2044 between them.
  const bool one_character = text.size() <= 3 && !text.empty() && (text[0] & 0x80) != 0;
  const std::string folded = one_character ? text::fold(text) : std::string();
  if (one_character) text = folded;
  for (const std::string_view slash : {"/", "\u2044"}) {
    const std::size_t at = text.find(slash);
    if (at == std::string_view::npos) continue;
    const auto numerator = text::parse_digits(text::trim(text.substr(0, at)));
    const auto denominator = text::parse_digits(text::trim(text.substr(at + slash.size())));
    if (numerator && denominator && *denominator != 0) return Fraction{*numerator, *denominator};
  }
  return std::nullopt;
}

void multiply_by_power_of_ten(Natural& value, int exponent) {
  for (; exponent >= kWordDigits; exponent -= kWordDigits) value *= kWordPower;
  for (; exponent > 0; --exponent) value *= 10;
}

Weight round_to_weight(Natural digits, int exponent, std::span<const std::uint64_t> divisors) {
  if (!divisors.empty()) {
    // Enough that the quotient still has more digits than are kept.
    const int spare = (kWordDigits + 1) * static_cast<int>(divisors.size() + 2);
    multiply_by_power_of_ten(digits, spare);
    exponent -= spare;
    for (const std::uint64_t divisor : divisors) digits.divide(divisor);
  }
  for (; digits.words() > 4; exponent += kWordDigits) digits.divide(kWordPower);
  std::uint64_t dropped = 0;
  for (const Natural limit = kDigitsLimit; digits >= limit; ++exponent) dropped = digits.divide(10);
  return WeightAccess::make(digits.to_wide().value_or(0) + (dropped >= 5 ? 1 : 0), exponent);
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
  std::string low = std::to_string(static_cast<std::uint64_t>(value % kWordPower));
  if (value < kWordPower) return low;
  return to_string(value / kWordPower) + std::string(19 - low.size(), '0') + low;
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
    if (const auto fraction = code::parse_fraction(text))
      return code::WeightAccess::make(*fraction);
    throw Error(ErrorKind::bad_input, "the weight " + text::quote(text) + " is not a number");
  }
  return code::to_weight(*number);
}

std::string Weight::to_exact_string() const {
  return code::WeightAccess::is_fraction(*this) ? std::to_string(low_) + '/' + std::to_string(high_)
                                                : to_string();
}

std::string Weight::to_string() const {
  if (code::WeightAccess::is_fraction(*this))
    return code::round_to_weight(low_, 0, {&high_, 1}).to_string();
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
