#include "entropy/transforms/arrangement.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace voraz::entropy {
namespace {

constexpr std::size_t kArrangeSamples = 512;
// The top bytes of narrow floats, without their signs, lie within this many values.
constexpr unsigned kNarrowWindow = 64;

// The top bytes of a sample of elements, with and without their highest bit.
struct TopBytes {
  TopBytes(const kernels::Kernels& kernels, Bytes data, unsigned width, bool big_endian) {
    const std::size_t count = data.size() / width;
    const std::size_t samples = std::min(count, kArrangeSamples);
    const std::size_t stride = ((count / samples - 1) | 1) * width;
    Byte tops[kArrangeSamples];
    for (std::size_t i = 0, at = big_endian ? 0 : width - 1; i < samples; ++i, at += stride) {
      tops[i] = data[at];
    }
    whole.count(kernels, {tops, samples});
    for (std::size_t value = 0; value < 128; ++value) {
      magnitude.counts[value] = whole.counts[value] + whole.counts[128 + value];
      magnitude.counts[128 + value] = 0;
    }
    magnitude.summarize(kernels, samples, true);
  }

  // As in floats, and unlike integers, whose sign repeats in the bits below it.
  [[nodiscard]] bool sign_is_noise() const {
    return whole.entropy - magnitude.entropy > kBit * 3 / 4 * whole.total;
  }

  [[nodiscard]] bool magnitude_under(Cost bits) const {
    return magnitude.entropy < bits * kBit * magnitude.total;
  }

  [[nodiscard]] unsigned magnitude_end() const {
    unsigned end = 128;
    while (magnitude.counts[end - 1] == 0) --end;
    return end;
  }

  // The bias that moves the largest magnitudes, with a little headroom, below `window`.
  [[nodiscard]] Byte bias_for(unsigned window) const {
    const unsigned end = magnitude_end();
    return static_cast<Byte>(end <= window ? 0 : std::min(end + 2, 128U) - window);
  }

  [[nodiscard]] bool any_below(Byte bias) const {
    return std::any_of(magnitude.counts, magnitude.counts + bias,
                       [](auto count) { return count > 0; });
  }

  // Seven of eight exponent bits usually suffice, and make room for the top bit of the mantissa,
  // which depends on the exponent.
  [[nodiscard]] bool are_narrow() const {
    return magnitude_under(3) && !any_below(bias_for(kNarrowWindow));
  }

  // Only a bias of 0 has room for zeros, and it has none for numbers from 2 up. The sample may have
  // missed either, so this bets on those that are nearer to it.
  [[nodiscard]] Byte safest_bias() const {
    constexpr unsigned kHeadroom = 8;
    const unsigned end = magnitude_end();
    if (end + 2 <= kNarrowWindow) return 0;
    const auto roomy = static_cast<Byte>(std::min(end + kHeadroom, 128U) - kNarrowWindow);
    return any_below(roomy) ? bias_for(kNarrowWindow) : roomy;
  }

  Census whole;
  Census magnitude;
};

// The least and the greatest top byte, without its sign. A constant width lets this vectorise.
template <std::size_t kWidth>
std::pair<unsigned, unsigned> top_range(Bytes data) {
  Byte lowest = 0x7F;
  Byte highest = 0;
  for (std::size_t i = 0; i < data.size() / kWidth; ++i) {
    const Byte magnitude = data[i * kWidth + kWidth - 1] & 0x7F;
    lowest = magnitude < lowest ? magnitude : lowest;
    highest = magnitude > highest ? magnitude : highest;
  }
  return {lowest, highest};
}

}  // namespace

kernels::PlaneLayout arrange(const kernels::Kernels& kernels, Bytes data, const Numbers& numbers) {
  const unsigned width = numbers.width;
  kernels::PlaneLayout layout = {.width = static_cast<Byte>(width),
                                 .big_endian = numbers.big_endian()};
  if (!numbers.may_be_floats()) return layout;
  const TopBytes tops(kernels, data, width, layout.big_endian);
  const auto turned = [&](Byte rotation, Byte bias) {
    layout.rotation = rotation;
    layout.bias = bias;
    return layout;
  };

  // Eight of a double's eleven exponent bits span any data from one source.
  constexpr Byte kTopByteOfOne = 0x3F;
  const int from_one = tops.magnitude.commonest() - kTopByteOfOne;
  if (width == 8 && (numbers.element.type == ElementType::float64 || std::abs(from_one) < 8)) {
    return turned(4, tops.bias_for(16));
  }
  if (!tops.sign_is_noise() || !tops.magnitude_under(6)) return layout;
  return tops.are_narrow() ? turned(kPeeledRotation, tops.bias_for(kNarrowWindow)) : turned(1, 0);
}

std::optional<kernels::FloatLayout> arrange_floats(const kernels::Kernels& kernels, Bytes data,
                                                   const Numbers& numbers) {
  const TopBytes tops(kernels, data, numbers.width, false);
  const auto width = static_cast<Byte>(numbers.width);
  if (tops.are_narrow()) {
    return {{width, true, tops.safest_bias(), !tops.sign_is_noise()}};
  }
  if (tops.sign_is_noise() && tops.magnitude_under(6)) return {{width, false, 0}};
  return std::nullopt;
}

std::optional<Byte> exact_bias(Bytes data, unsigned width) {
  const auto [lowest, highest] = width == 2 ? top_range<2>(data) : top_range<4>(data);
  if (highest >= lowest + kNarrowWindow) return std::nullopt;
  return static_cast<Byte>(std::min(lowest, kNarrowWindow));
}

}  // namespace voraz::entropy
