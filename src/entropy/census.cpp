#include "entropy/census.hpp"

#include <algorithm>
#include <utility>

namespace voraz::entropy {
namespace {

constexpr std::size_t kSettledSamples = 4096;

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
  distinct = kernels.count_nonzero(counts);
}

Byte Census::commonest() const {
  std::int32_t best = 0;
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    best = std::max(best, static_cast<std::int32_t>(counts[byte] << 8 | byte));
  }
  return static_cast<Byte>(best);
}

bool Census::is_wide() const { return distinct > 128 && entropy > 4 * kBit * total; }

Cost Census::cost_of(std::size_t size) const {
  if (exact) return entropy;
  return (entropy + kSamplingBias * distinct) * static_cast<Cost>(size) / total;
}

Segmenter::Segmenter(const kernels::Kernels& kernels, Bytes data, const Scrutiny& scrutiny)
    : kernels_(kernels), data_(data), scrutiny_(scrutiny), start_(data.size()), end_(data.size()) {
  const Bytes last = piece_before(start_);
  sample_piece(last, scrutiny.piece_samples * (last.size() == data.size() ? 2 : 1));
  piece_start_ = start_ - last.size();
}

void Segmenter::sample_piece(Bytes piece, std::size_t samples) {
  piece_->sample(kernels_, piece, samples);
  piece_->exact &= scrutiny_.scale == 1;
}

// The last piece also takes what is left over.
Bytes Segmenter::piece_before(std::size_t end) const {
  const std::size_t unit = scrutiny_.piece_bytes;
  const bool is_slow = scrutiny_.spares_large_tables && end < data_.size() && segment_->is_wide();
  const std::size_t units = is_slow ? 2 : 1;
  const std::size_t start = (std::max(end / unit, units) - units) * unit;
  return data_.subspan(start, end - start);
}

bool Segmenter::previous() {
  if (start_ == 0) return false;
  std::swap(segment_, piece_);
  end_ = start_;
  start_ = piece_start_;
  while (start_ > 0) {
    const Bytes piece = piece_before(start_);
    piece_start_ = start_ - piece.size();
    const auto stands_apart = [&](std::size_t samples) {
      sample_piece(piece, samples);
      merged_->merge(kernels_, *segment_, *piece_);
      return differs(*segment_, *piece_, piece.size() * scrutiny_.scale, *merged_);
    };
    const bool suspect = segment_->total < kSettledSamples || stands_apart(scrutiny_.watch_samples);
    if (suspect && stands_apart(scrutiny_.piece_samples)) break;
    std::swap(segment_, merged_);
    start_ = piece_start_;
  }
  return true;
}

}  // namespace voraz::entropy
