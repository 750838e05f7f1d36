// Most data gains nothing, so each question is first put to a few elements, by the number of bits
// in their differences. Only what passes that is costed from a larger sample, plane by plane.
#include "entropy/transforms/array_plan.hpp"

#include <limits>
#include <utility>

#include "entropy/transforms/sample.hpp"

namespace voraz::entropy {
namespace {

using kernels::DifferenceLayout;
using kernels::Lags;

constexpr std::size_t kGlanceSamples = 64;
constexpr std::size_t kFillerSamples = 128;
// Interleaved channels are tried whether or not a shape speaks of them.
constexpr std::uint32_t kMaxChannels = 4;

// What a transform must gain for each byte of an element, to be worth its time.
constexpr Cost kMinGain = kBit / 32;
// The same for a further lag, and for each element.
constexpr Cost kLagToll = kBit / 12;
// A base that saves this many bits of each difference needs no closer look.
constexpr Cost kSureBaseGain = 3 * kBit;

// The time to plan keeps in proportion to the time to code.
std::size_t costing_samples(std::size_t count) {
  return std::clamp<std::size_t>(count / 128, 512, Sample::kCapacity);
}
std::size_t ranking_samples(std::size_t count) {
  return std::clamp<std::size_t>(count / 512, 128, 384);
}

// Measures differences between elements by the bits that they need.
class Ruler {
 public:
  // The low bits that are zero in nearly all elements, as where floats once had less precision,
  // are kept out of the folding of signs, which would turn them into ones.
  Ruler(const Elements& elements, const Numbers& numbers) : elements_(elements) {
    unsigned by_zeros[65] = {};
    std::size_t signs[4] = {};
    const std::size_t samples = elements.sample(kGlanceSamples, [&](std::size_t i) {
      ++by_zeros[std::countr_zero(elements[i])];
      ++signs[elements[i] >> 62];
    });
    const std::size_t exceptions = (samples - by_zeros[64]) / 8;
    unit_ = elements.spare_bits();
    for (std::size_t below = by_zeros[unit_];
         below <= exceptions && unit_ < 63 && by_zeros[64] < samples;) {
      below += by_zeros[++unit_];
    }
    layout_ = {static_cast<Byte>(numbers.width), numbers.width > 1 && numbers.big_endian(),
               static_cast<Byte>(unit_ - elements.spare_bits())};
    // Floats of both signs lie far apart as integers, so their differences flatter a prediction.
    const bool signed_floats =
        numbers.may_be_floats() && signs[0] > samples / 16 && signs[2] > samples / 16;
    least_gain_ = signed_floats ? 2 * kBit : kBit * 5 / 8;
  }

  [[nodiscard]] DifferenceLayout layout() const { return layout_; }
  // By how much a prediction must beat an unrelated element to have any chance.
  [[nodiscard]] Cost least_gain() const { return least_gain_; }

  // The mean bits of difference(i).
  template <class Difference>
  Cost mean_bits(std::size_t wanted, Difference&& difference) const {
    Cost bits = 0;
    const std::size_t samples = elements_.sample(wanted, [&](std::size_t i) {
      bits += static_cast<Cost>(std::bit_width(folded(difference(i)) >> unit_));
    });
    return bits * kBit / static_cast<Cost>(samples);
  }

  // The same between unrelated elements.
  [[nodiscard]] Cost spread(std::size_t wanted) const {
    const std::size_t count = elements_.count();
    const std::size_t apart = (count * 3 / 8) | 1;
    return mean_bits(wanted, [&](std::size_t i) {
      return elements_[i] - elements_[i + apart < count ? i + apart : i + apart - count];
    });
  }

  template <class Difference>
  Cost cost(const kernels::Kernels& kernels, Difference&& difference) const {
    Sample sample(integers(layout_.width));
    elements_.sample(costing_samples(elements_.count()), [&](std::size_t i) {
      sample.add(folded(difference(i)) >> elements_.spare_bits());
    });
    return sample.cost(kernels);
  }

 private:
  [[nodiscard]] std::uint64_t folded(std::uint64_t difference) const {
    const std::uint64_t upper = ~std::uint64_t{0} << unit_;
    return (difference + (difference & upper)) ^ ((0 - (difference >> 63)) & upper);
  }

  const Elements& elements_;
  unsigned unit_;  // the lowest bit that varies, of the 64
  DifferenceLayout layout_;
  Cost least_gain_;
};

template <unsigned kCount>
std::uint64_t lagged(const Elements& elements, const Lags& lags, std::size_t i) {
  if constexpr (kCount == 0) {
    return elements[i];
  } else {
    const std::size_t lag = lags.of[kCount - 1];
    return lagged<kCount - 1>(elements, lags, i) -
           (i < lag ? 0 : lagged<kCount - 1>(elements, lags, i - lag));
  }
}

// Calls body with the function from an index to its difference.
template <class Body>
Cost with_lags(const Elements& elements, const Lags& lags, Body&& body) {
  static_assert(Lags::kMax == 3);
  if (lags.count == 1) return body([&](std::size_t i) { return lagged<1>(elements, lags, i); });
  if (lags.count == 2) return body([&](std::size_t i) { return lagged<2>(elements, lags, i); });
  return body([&](std::size_t i) { return lagged<3>(elements, lags, i); });
}

// Adds the lag that leaves the smallest differences, and returns their mean bits.
Cost add_best_lag(const Elements& elements, const Ruler& ruler, const Strides& strides,
                  std::size_t samples, Lags& lags) {
  Lags trial = lags;
  trial.count = ++lags.count;
  Cost fewest = std::numeric_limits<Cost>::max();
  const auto consider = [&](std::uint32_t lag) {
    trial.of[trial.count - 1] = lag;
    const Cost bits = with_lags(
        elements, trial, [&](auto difference) { return ruler.mean_bits(samples, difference); });
    if (bits < fewest) lags = trial;
    fewest = std::min(fewest, bits);
  };
  for (std::uint32_t lag = 1; lag <= kMaxChannels; ++lag) {
    if (trial.count == 1 || lag == 1 || lag == trial.of[0] || lag == strides[0]) consider(lag);
  }
  for (const std::uint32_t stride : strides) {
    if (stride > kMaxChannels && stride < elements.count()) consider(stride);
  }
  return fewest;
}

// Adds a plan for each further lag that looks like a gain.
void add_predictions(const kernels::Kernels& kernels, Bytes data, const Numbers& numbers,
                     ArrayPlans& plans) {
  const Elements elements(data, numbers);
  const Ruler ruler(elements, numbers);
  Lags glance;
  if (add_best_lag(elements, ruler, numbers.strides, kGlanceSamples, glance) +
          ruler.least_gain() * 3 / 4 >
      ruler.spread(kGlanceSamples)) {
    return;
  }
  Cost to_beat = ruler.spread(ranking_samples(elements.count())) - ruler.least_gain();
  for (Lags lags; lags.count < Lags::kMax;) {
    const Cost bits =
        add_best_lag(elements, ruler, numbers.strides, ranking_samples(elements.count()), lags);
    if (bits > to_beat) return;
    to_beat = bits;
    const Cost cost =
        with_lags(elements, lags, [&](auto difference) { return ruler.cost(kernels, difference); });
    plans.of[plans.count++] = {
        .lags = lags, .layout = ruler.layout(), .cost = cost + kLagToll * (lags.count - 1)};
  }
}

// Windows of the array without their fillers stand in for all that the mask would leave.
ArrayPlan plan_mask(const kernels::Kernels& kernels, Bytes data, const Numbers& numbers,
                    std::uint64_t filler, bool may_predict) {
  const Elements elements(data, numbers);
  const Sample all(data, numbers, costing_samples(elements.count()));
  const Sample others = all.without(filler);
  ArrayPlan plan = {.filler = filler, .cost = others.cost(kernels)};
  Cost mask = mask_cost(others.size(), all.size());
  if (may_predict) {
    constexpr std::size_t kWindow = 32;
    Sample runs({numbers.width, numbers.element});
    std::size_t edges = 0;
    std::size_t seen = 0;
    elements.sample(costing_samples(elements.count()) / kWindow, [&](std::size_t first) {
      bool was_filler = elements.raw(first) == filler;
      for (std::size_t i = first; i < std::min(first + kWindow, elements.count()); ++i, ++seen) {
        const bool is_filler = elements.raw(i) == filler;
        if (!is_filler) runs.add(elements.raw(i));
        edges += is_filler != std::exchange(was_filler, is_filler) ? 1 : 0;
      }
    });
    // Fillers that come in stretches, as land does, make a mask of mostly equal bytes.
    mask = std::min(mask, mask_cost(edges, seen) + kBit / 8);
    ArrayPlans predictions;
    if (runs.size() >= kGlanceSamples) {
      add_predictions(kernels, runs.bytes(), {numbers.width, numbers.element}, predictions);
    }
    plan.predicts_others = predictions.count > 0;
    for (std::size_t i = 0; i < predictions.count; ++i)
      plan.cost = std::min(plan.cost, predictions.of[i].cost);
  }
  plan.cost = mask + plan.cost * static_cast<Cost>(others.size()) / static_cast<Cost>(all.size());
  return plan;
}

}  // namespace

ArrayPlans plan_array(const kernels::Kernels& kernels, Bytes data, const Numbers& numbers,
                      bool may_predict, bool wants_all) {
  ArrayPlans plans = {.of = {}, .count = 1};
  if (may_predict) add_predictions(kernels, data, numbers, plans);
  if (numbers.width > 1) {
    const Sample glance(data, numbers, kFillerSamples);
    if (const auto filler = glance.filler()) {
      // One mask is smaller and faster than one for each plane.
      if (plans.count == 1 && !wants_all && glance.without(*filler).size() < glance.size() / 4) {
        plans.of[0] = {.filler = filler, .predicts_others = may_predict};
        return plans;
      }
      plans.of[plans.count++] = plan_mask(kernels, data, numbers, *filler, may_predict);
    }
  }
  if (plans.count == 1) return plans;

  plans.of[0].cost =
      Sample(data, numbers, costing_samples(data.size() / numbers.width)).cost_in_planes(kernels) -
      kMinGain * numbers.width;
  const auto cheaper = [](const ArrayPlan& a, const ArrayPlan& b) { return a.cost < b.cost; };
  std::swap(plans.of[0], *std::min_element(plans.of, plans.of + plans.count, cheaper));
  if (!wants_all) plans.count = 1;
  return plans;
}

std::optional<DifferenceLayout> plan_against_base(const kernels::Kernels& kernels, Bytes data,
                                                  const Byte* base, const Numbers& numbers) {
  const Elements elements(data, numbers);
  const Elements others({base, data.size()}, numbers);
  const Ruler ruler(elements, numbers);
  if (std::memcmp(data.data(), base, data.size()) == 0) return ruler.layout();
  const auto difference = [&](std::size_t i) { return elements[i] - others[i]; };
  const Cost bits = ruler.mean_bits(kGlanceSamples, difference);
  const Cost gain = ruler.spread(kGlanceSamples) - bits;
  if (gain < ruler.least_gain() / 2) return std::nullopt;
  Lags lags;
  if (gain >= kSureBaseGain + ruler.least_gain() &&
      add_best_lag(elements, ruler, numbers.strides, kGlanceSamples, lags) >=
          bits + kSureBaseGain) {
    return ruler.layout();
  }

  const ArrayPlan alone = plan_array(kernels, data, numbers, true, false).of[0];
  const Cost cost_alone =
      alone.cost != 0
          ? alone.cost
          : Sample(data, numbers, costing_samples(data.size() / numbers.width)).cost(kernels);
  const bool helps = ruler.cost(kernels, difference) + 4 * kMinGain * numbers.width < cost_alone;
  return helps ? std::optional(ruler.layout()) : std::nullopt;
}

}  // namespace voraz::entropy
