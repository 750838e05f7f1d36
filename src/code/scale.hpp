// Weights become whole numbers of one common unit, so every sum and comparison is exact.
#pragma once

#include <variant>
#include <vector>

#include "code/weight.hpp"

namespace voraz::code {

// 10^exponent over the product of the divisors, which is a common denominator of the fractions.
struct Unit {
  int exponent = 0;
  std::vector<std::uint64_t> divisors;

  // Exact if a Weight can hold the result, and otherwise rounded to 38 digits.
  [[nodiscard]] Weight times(Natural amount) const;
  [[nodiscard]] Weight times(Wide amount) const {
    return divisors.empty() ? WeightAccess::make(amount, exponent) : times(Natural(amount));
  }
};

template <class Count>
struct Scaled {
  std::vector<Count> units;
  Count total = 0;
  Unit unit;

  [[nodiscard]] Weight weight(const Count& amount) const { return unit.times(amount); }
};

// A Wide serves for a total under 10^35 units. Then no optimal codeword reaches 170 bits, so any
// cost, and any sum within package-merge, fits too.
using ScaledWeights = std::variant<Scaled<Wide>, Scaled<Natural>>;

ScaledWeights scale(const WeightTable& table);

inline bool is_all_zero(const ScaledWeights& weights) {
  return std::visit([](const auto& scaled) { return scaled.total == 0; }, weights);
}

}  // namespace voraz::code
