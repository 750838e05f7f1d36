// Chooses a transform for an array of numbers.
#include "entropy/run_encoder.hpp"
#include "entropy/transforms/array_plan.hpp"

namespace voraz::entropy {
namespace {

// Fewer elements are too small a sample. Data of no known type is seldom a measurement, so for a
// look to be worth its time there must be much of it, and more if it is only part of a block.
constexpr std::size_t kMinElements = 128;
constexpr std::size_t kMinUnknownBytes = 32 << 10;
constexpr std::size_t kTextSample = 1024;
// Enough to repay the lanes' state.
constexpr std::size_t kMinFloats = kMinLaneBytes;
// Planes, a peeled or sparse plane, and lanes with their escapes lie under a transform.
constexpr unsigned kLevelsBelow = 5;

}  // namespace

void RunEncoder::numbers(Bytes data, const Numbers& numbers, Place place, bool may_predict) {
  const bool is_unknown =
      numbers.element.type == ElementType::detect && !tradeoffs_.tries_transforms;
  const std::size_t least_unknown =
      data.size() > input_.size() / 2 ? kMinUnknownBytes : 4 * kMinUnknownBytes;
  if (version_ == 1 || !may_nest(place, kLevelsBelow) ||
      data.size() < (is_unknown ? least_unknown : kMinElements * numbers.width)) {
    return untransformed(data, numbers, place);
  }
  if (is_unknown && numbers.width == 1 &&
      is_ascii_text(data.subspan(data.size() / 2, kTextSample))) {
    return bytes(data, place);
  }
  if (is_constant(data)) return constant(data, place);
  const ArrayPlans plans =
      plan_array(kernels_, data, numbers, may_predict, tradeoffs_.tries_transforms);
  // Two channels of 16 bits look like one of 32, where a borrow from the lower spoils the upper.
  if (numbers.element.type == ElementType::detect && numbers.width == 4 &&
      plans.of[0].lags.count > 0) {
    const Numbers halves = {2, numbers.element};
    const ArrayPlan plan = plan_array(kernels_, data, halves, may_predict, false).of[0];
    if (plan.lags.count > 0 && 2 * plan.cost + kBit / 2 < plans.of[0].cost)
      return transformed(data, halves, plan, place);
  }
  if (plans.count == 1) return transformed(data, numbers, plans.of[0], place);

  const Mark start = writer_.mark();
  std::size_t sizes[ArrayPlans::kMax];
  for (std::size_t i = plans.count; i-- > 0;) {
    writer_.rewind(start);
    transformed(data, numbers, plans.of[i], place);
    sizes[i] = writer_.size_since(start);
  }
  const std::size_t* const smallest = std::min_element(sizes, sizes + plans.count);
  if (smallest == sizes) return;
  writer_.rewind(start);
  transformed(data, numbers, plans.of[smallest - sizes], place);
}

void RunEncoder::transformed(Bytes data, const Numbers& numbers, const ArrayPlan& plan,
                             Place place) {
  if (!plan.filler && plan.lags.count == 0) return untransformed(data, numbers, place);
  const Mark start = writer_.mark();
  if (plan.filler) {
    masked(data, numbers, *plan.filler, plan.predicts_others, place);
  } else {
    predicted(data, plan.layout, plan.lags, place);
  }
  store_unless_smaller(data, place, start);
}

void RunEncoder::untransformed(Bytes data, const Numbers& numbers, Place place) {
  if (numbers.width == 1) return bytes(data, place);
  const bool may_tile = version_ > 1 && numbers.may_be_floats() && numbers.width <= 4 &&
                        !numbers.big_endian() && data.size() >= kMinFloats * numbers.width &&
                        may_nest(place, 3);
  if (may_tile) return floats(data, numbers, tradeoffs_.floats_per_sample, place);
  planes(data, numbers, place);
}

}  // namespace voraz::entropy
