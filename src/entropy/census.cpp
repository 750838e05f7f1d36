#include "entropy/census.hpp"

#include <algorithm>
#include <utility>

namespace voraz::entropy {
namespace {

// Counting every byte would take longer than coding it. Sampling is safe because a byte that the
// sample missed still has the escape.
constexpr std::size_t kPieceBytes = 16 << 10;
constexpr std::size_t kPieceSamples = 2048;
// Once a segment's code is well founded, a piece is sampled only to notice a change.
constexpr std::size_t kSettledSamples = 8192;
constexpr std::size_t kWatchSamples = 512;

// A new table must save its own bytes, and enough more to be worth the time spent on it.
constexpr Cost kTableCostPerSymbol = 6 * kBit;
constexpr Cost kTableToll = 64 * kByte;

bool differs(const Census& segment, const Census& piece, std::size_t piece_bytes,
             const Census& merged) {
  // Neighbouring bytes are not independent, so samples differ by more than the theory says.
  const Cost noise = 2 * kSamplingBias * piece.distinct;
  const Cost saving = merged.entropy - segment.entropy - piece.entropy - noise;
  return saving * static_cast<Cost>(piece_bytes) >
         (kTableCostPerSymbol * piece.distinct + kTableToll) * piece.total;
}

}  // namespace

void Census::count(const kernels::Kernels& kernels, Bytes data) {
  kernels.histogram(data.data(), data.size(), counts);
  summarize(kernels, data.size(), true);
}

void Census::sample(const kernels::Kernels& kernels, Bytes data, std::size_t wanted) {
  if (data.size() < 2 * wanted) return count(kernels, data);
  const std::size_t windows = wanted / kernels::kSampleWindow;
  // An odd stride keeps out of step with rows and records, whose sizes are mostly even.
  const std::size_t stride = (data.size() / windows - 1) | 1;
  kernels.sample(data.data() + (stride - kernels::kSampleWindow) / 2, windows, stride, counts);
  summarize(kernels, windows * kernels::kSampleWindow, false);
}

void Census::merge(const kernels::Kernels& kernels, const Census& a, const Census& b) {
  for (std::size_t byte = 0; byte < 256; ++byte) counts[byte] = a.counts[byte] + b.counts[byte];
  summarize(kernels, a.total + b.total, a.exact && b.exact);
}

void Census::summarize(const kernels::Kernels& kernels, std::size_t counted, bool whole) {
  total = static_cast<std::uint32_t>(counted);
  exact = whole;
  entropy = entropy_of(kernels, counts, total);
  std::uint32_t absent = 0;
  for (const std::uint32_t count : counts) absent += count == 0 ? 1 : 0;
  distinct = 256 - absent;
}

Byte Census::commonest() const {
  std::int32_t best = 0;
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    best = std::max(best, static_cast<std::int32_t>(counts[byte] << 8 | byte));
  }
  return static_cast<Byte>(best);
}

Cost Census::cost_of(std::size_t size) const {
  if (exact) return entropy;
  return (entropy + kSamplingBias * distinct) * static_cast<Cost>(size) / total;
}

Segmenter::Segmenter(const kernels::Kernels& kernels, Bytes data)
    : kernels_(kernels), data_(data), start_(data.size()), end_(data.size()) {
  const Bytes last = piece_before(start_);
  piece_->sample(kernels_, last, last.size() == data.size() ? 2 * kPieceSamples : kPieceSamples);
}

// The last piece also takes what is left over.
Bytes Segmenter::piece_before(std::size_t end) const {
  const std::size_t start = (std::max(end / kPieceBytes, std::size_t{1}) - 1) * kPieceBytes;
  return data_.subspan(start, end - start);
}

bool Segmenter::previous() {
  if (start_ == 0) return false;
  std::swap(segment_, piece_);
  end_ = start_;
  start_ -= piece_before(start_).size();
  while (start_ > 0) {
    const Bytes piece = piece_before(start_);
    const auto stands_apart = [&](std::size_t samples) {
      piece_->sample(kernels_, piece, samples);
      merged_->merge(kernels_, *segment_, *piece_);
      return differs(*segment_, *piece_, piece.size(), *merged_);
    };
    const bool suspect = segment_->total < kSettledSamples || stands_apart(kWatchSamples);
    if (suspect && stands_apart(kPieceSamples)) break;
    std::swap(segment_, merged_);
    start_ -= piece.size();
  }
  return true;
}

}  // namespace voraz::entropy
