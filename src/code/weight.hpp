// Decimal weights become integers of one common unit, so every sum and comparison is exact.
#pragma once

#include <string>
#include <vector>

#include "text/number.hpp"
#include "voraz/code.hpp"

namespace voraz::code {

__extension__ using Wide = unsigned __int128;

struct WeightAccess {
  static Weight make(Wide digits, int exponent);
  static Wide digits(const Weight& weight) { return Wide{weight.high_} << 64 | weight.low_; }
  static int exponent(const Weight& weight) { return weight.exponent_; }
};

// Refuses what is negative, too long or too large.
Weight to_weight(const text::ExactNumber& number);

std::string to_string(Wide value);

struct ScaledWeights {
  std::vector<Wide> units;
  Wide total = 0;
  int exponent = 0;  // a unit is 10^exponent

  [[nodiscard]] Weight weight(Wide amount) const { return WeightAccess::make(amount, exponent); }
};

// Refuses a total of 10^35 units or more. Below that no optimal codeword reaches 170 bits, so any
// cost, and any sum within package-merge, fits a Wide.
ScaledWeights scale(const WeightTable& table);

}  // namespace voraz::code
