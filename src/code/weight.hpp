// Inside a Weight: a decimal, or a fraction that no decimal of 38 digits equals.
#pragma once

#include <climits>
#include <optional>
#include <string>

#include "code/natural.hpp"
#include "text/number.hpp"
#include "voraz/code.hpp"

namespace voraz::code {

struct Fraction {
  std::uint64_t numerator = 0;
  std::uint64_t denominator = 1;
};

// Either form is digits x 10^exponent / denominator.
struct WeightAccess {
  static Weight make(Wide digits, int exponent);
  static Weight make(Fraction fraction);

  static bool is_fraction(const Weight& weight) { return weight.exponent_ == kFraction; }
  static Wide digits(const Weight& weight) {
    return (is_fraction(weight) ? 0 : Wide{weight.high_} << 64) | weight.low_;
  }
  static int exponent(const Weight& weight) { return is_fraction(weight) ? 0 : weight.exponent_; }
  static std::uint64_t denominator(const Weight& weight) {
    return is_fraction(weight) ? weight.high_ : 1;
  }

  // As an exponent, it says that the two words are a numerator and a denominator.
  static constexpr int kFraction = INT_MIN;
};

// "1/3", "1 / 3" or "⅓".
std::optional<Fraction> parse_fraction(std::string_view text);

// Refuses what is negative, too long or too large.
Weight to_weight(const text::ExactNumber& number);

// digits x 10^exponent, divided by all the divisors, and rounded to 38 digits.
Weight round_to_weight(Natural digits, int exponent, std::span<const std::uint64_t> divisors = {});

void multiply_by_power_of_ten(Natural& value, int exponent);

std::string to_string(Wide value);

}  // namespace voraz::code
