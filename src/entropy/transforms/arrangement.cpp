#include "entropy/transforms/arrangement.hpp"

#include <algorithm>
#include <cstdlib>

namespace voraz::entropy {
namespace {

constexpr std::size_t kArrangeSamples = 512;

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

  // The bias that moves the largest magnitudes, with a little headroom, below `window`.
  [[nodiscard]] Byte bias_for(unsigned window) const {
    unsigned end = 128;
    while (magnitude.counts[end - 1] == 0) --end;
    return static_cast<Byte>(end <= window ? 0 : std::min(end + 2, 128U) - window);
  }

  [[nodiscard]] bool any_below(Byte bias) const {
    return std::any_of(magnitude.counts, magnitude.counts + bias,
                       [](auto count) { return count > 0; });
  }

  Census whole;
  Census magnitude;
};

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

  // Seven of eight exponent bits usually suffice, and make room for the top bit of the mantissa,
  // which depends on the exponent.
  const Byte bias = tops.bias_for(64);
  if (tops.magnitude_under(3) && !tops.any_below(bias)) return turned(kPeeledRotation, bias);
  return turned(1, 0);
}

}  // namespace voraz::entropy
