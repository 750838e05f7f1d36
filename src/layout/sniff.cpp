#include "layout/sniff.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "entropy/encoder.hpp"

namespace voraz::layout {
namespace {

using entropy::Census;
using entropy::Cost;
using entropy::kBit;
using kernels::kMaxElementWidth;
using kernels::kSampleWindow;

constexpr std::size_t kSniffSamples = 2048;
constexpr std::size_t kArrangeSamples = 512;

// Spares prose, code and sequence data the cost of a closer look.
bool is_ascii_text(Bytes sample) {
  Byte outside = 0;
  for (const Byte byte : sample) outside |= static_cast<Byte>(byte | (byte - '\t'));
  return outside < 0x80;
}

// An element's top byte is its most predictable, apart from padding that never varies. Where the
// sign of an integer fills several bytes alike, it is the one before the next element's noise.
unsigned top_column(std::span<const Census> columns) {
  Cost lowest = std::numeric_limits<Cost>::max();
  for (const Census& column : columns) {
    if (column.distinct > 1) lowest = std::min(lowest, column.entropy);
  }
  unsigned top = 0;
  Cost highest_after = -1;
  for (unsigned c = 0; c < columns.size(); ++c) {
    const Cost after = columns[(c + 1) % columns.size()].entropy;
    const bool predictable =
        columns[c].distinct > 1 && columns[c].entropy - lowest < kBit / 8 * columns[c].total;
    if (predictable && after > highest_after) {
      top = c;
      highest_after = after;
    }
  }
  return top;
}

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

// Bytes are counted in eight columns, by their offset. Halving the width merges columns in pairs,
// and the width is right when that would lose information.
Pattern sniff(const kernels::Kernels& kernels, Bytes data) {
  if (data.size() < kMinSniffBytes) return {};
  const std::size_t samples = std::min(kSniffSamples, data.size() / 1024 * 256);
  const std::size_t windows = samples / kSampleWindow;
  const std::size_t stride =
      ((data.size() / windows / kMaxElementWidth - 1) | 1) * kMaxElementWidth;
  alignas(64) Byte sample[kSniffSamples];
  for (std::size_t i = 0; i < windows; ++i) {
    std::memcpy(sample + i * kSampleWindow, &data[i * stride], kSampleWindow);
  }
  if (is_ascii_text({sample, samples})) return {};

  const std::size_t rows = samples / kMaxElementWidth;
  alignas(64) Byte by_column[kSniffSamples];
  Byte* planes[kMaxElementWidth];
  for (std::size_t c = 0; c < kMaxElementWidth; ++c) planes[c] = by_column + c * rows;
  kernels.split_planes({.width = kMaxElementWidth, .big_endian = true}, sample, rows, planes);

  // The columns for each width start at columns[width].
  Census columns[2 * kMaxElementWidth];
  for (std::size_t c = 0; c < kMaxElementWidth; ++c) {
    columns[kMaxElementWidth + c].count(kernels, {planes[c], rows});
  }
  for (unsigned width = kMaxElementWidth; width > 1; width /= 2) {
    Cost loss = 0;
    for (unsigned c = 0; c < width / 2; ++c) {
      const Census& a = columns[width + c];
      const Census& b = columns[width + width / 2 + c];
      Census& merged = columns[width / 2 + c];
      merged.merge(kernels, a, b);
      // Two samples of one source differ by up to a bit for each symbol.
      loss += merged.entropy - a.entropy - b.entropy - kBit * merged.distinct;
    }
    if (loss > kBit * static_cast<Cost>(32 + samples / 50)) {
      return {width, (top_column({columns + width, width}) + 1) % width};
    }
  }
  return {};
}

kernels::PlaneLayout arrange(const kernels::Kernels& kernels, Bytes data, unsigned width,
                             Element element) {
  kernels::PlaneLayout layout = {.width = static_cast<Byte>(width),
                                 .big_endian = element.order == ByteOrder::big};
  const ElementType type = element.type;
  if (type == ElementType::int16 || type == ElementType::int32 || type == ElementType::int64) {
    return layout;
  }
  const TopBytes tops(kernels, data, width, layout.big_endian);
  const auto turned = [&](Byte rotation, Byte bias) {
    layout.rotation = rotation;
    layout.bias = bias;
    return layout;
  };

  // Eight of a double's eleven exponent bits span any data from one source.
  constexpr Byte kTopByteOfOne = 0x3F;
  const int from_one = tops.magnitude.commonest() - kTopByteOfOne;
  if (width == 8 && (type == ElementType::float64 || std::abs(from_one) < 8)) {
    return turned(4, tops.bias_for(16));
  }
  if (!tops.sign_is_noise() || !tops.magnitude_under(6)) return layout;

  // Seven of eight exponent bits usually suffice, and make room for the top bit of the mantissa,
  // which depends on the exponent.
  const Byte bias = tops.bias_for(64);
  if (tops.magnitude_under(3) && !tops.any_below(bias))
    return turned(entropy::kPeeledRotation, bias);
  return turned(1, 0);
}

}  // namespace voraz::layout
