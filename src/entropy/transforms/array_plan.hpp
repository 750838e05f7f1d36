// Judges, from samples alone, whether an array gains from a mask, a prediction or a base.
#pragma once

#include <optional>

#include "entropy/census.hpp"
#include "entropy/stretch.hpp"

namespace voraz::entropy {

// A filler to mask, or lags to subtract, or neither.
struct ArrayPlan {
  std::optional<std::uint64_t> filler = {};
  bool predicts_others = false;  // the elements that the mask leaves are worth a look
  kernels::Lags lags = {};
  kernels::DifferenceLayout layout = {};
  Cost cost = 0;  // for each element, if there was anything to compare
};

// The likeliest first.
struct ArrayPlans {
  static constexpr std::size_t kMax = 5;

  ArrayPlan of[kMax];
  std::size_t count = 0;
};

// Gives one plan, unless the caller will try every one that has a chance.
ArrayPlans plan_array(const kernels::Kernels& kernels, Bytes data, const Numbers& numbers,
                      bool may_predict, bool wants_all);

// Nothing if the data is better off alone. The base has the same size.
std::optional<kernels::DifferenceLayout> plan_against_base(const kernels::Kernels& kernels,
                                                           Bytes data, const Byte* base,
                                                           const Numbers& numbers);

// What differences are.
constexpr Numbers integers(unsigned width) {
  const ElementType wide = width == 4 ? ElementType::int32 : ElementType::int64;
  return {width, {width == 1 ? ElementType::bytes : width == 2 ? ElementType::int16 : wide}};
}

}  // namespace voraz::entropy
