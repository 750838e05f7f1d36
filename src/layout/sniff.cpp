#include "layout/sniff.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <limits>

namespace voraz::layout {
namespace {

using entropy::Census;
using entropy::Cost;
using entropy::kBit;
using kernels::kMaxElementWidth;
using kernels::kSampleWindow;

constexpr std::size_t kSniffSamples = 2048;
constexpr std::size_t kAmpleBytes = 64 << 10;
constexpr Cost kNoiseBits = 6 * kBit;

// In an array, some bytes resemble the one eight before more often than the one seven before. The
// top bit is left out, as it may be a sign.
bool may_be_array(Bytes sample) {
  std::int16_t excess = 0;
  for (std::size_t i = 0; i + 8 < sample.size(); ++i) {
    const auto resembles = [&](Byte earlier) {
      return ((sample[i + 8] - earlier + 4) & 0x78) == 0 ? 1 : 0;
    };
    excess = static_cast<std::int16_t>(excess + resembles(sample[i]) - resembles(sample[i + 1]));
  }
  return excess > static_cast<int>(sample.size() / 64);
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
  if (entropy::is_ascii_text({sample, samples}) || !may_be_array({sample, samples})) return {};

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
      const std::span<const Census> own(columns + width, width);
      const bool has_noise = std::any_of(own.begin(), own.end(), [](const Census& column) {
        return column.entropy + kBit * column.distinct > kNoiseBits * column.total;
      });
      // A table for each short plane is slow, and must gain much.
      if (!has_noise && data.size() < kAmpleBytes && loss < kBit * static_cast<Cost>(samples) / 2)
        return {};
      return {width, (top_column(own) + 1) % width, has_noise};
    }
  }
  return {};
}

bool is_big_endian(Bytes data, Pattern pattern) {
  constexpr std::size_t kPairs = 128;
  const std::size_t width = pattern.width;
  const std::size_t step = (data.size() / width / (kPairs + 2) - 1) | 1;
  if (data.size() < kMinSniffBytes) return false;
  // How far the top 16 bits move from one element to the next, in bits.
  const auto movement = [&](const Byte* top, std::ptrdiff_t to_second) {
    const auto value = [&](const Byte* at) { return at[0] << 8 | at[to_second]; };
    const auto change = static_cast<std::int16_t>(value(top + width) - value(top));
    return static_cast<int>(std::bit_width(static_cast<unsigned>(std::abs(change))));
  };
  int gain = 0;
  // Padding after the top byte never moves, but is no second byte.
  bool follower_varies = false;
  const Byte* const first = &data[pattern.phase + width - 1];
  for (const Byte* top = first; top < first + kPairs * step * width; top += step * width) {
    gain += movement(top, -1) - movement(top, 1);
    follower_varies |= top[1] != first[1];
  }
  return follower_varies && gain > static_cast<int>(kPairs / 2);
}

}  // namespace voraz::layout
