// How often each byte occurs, counted or sampled, and where in the data that changes.
#pragma once

#include <cstdint>
#include <span>

#include "entropy/cost.hpp"

namespace voraz::entropy {

using Bytes = std::span<const Byte>;

struct Census {
  alignas(64) std::uint32_t counts[256];
  std::uint32_t total;
  std::uint32_t distinct;
  Cost entropy;  // of the bytes that were counted
  bool exact;

  void count(const kernels::Kernels& kernels, Bytes data);
  // Counts about `wanted` bytes, spread evenly, or all of them if that is hardly more.
  void sample(const kernels::Kernels& kernels, Bytes data, std::size_t wanted);
  void merge(const kernels::Kernels& kernels, const Census& a, const Census& b);
  // Derives the other fields after `counts` was filled in by hand.
  void summarize(const kernels::Kernels& kernels, std::size_t counted, bool whole);

  [[nodiscard]] Byte commonest() const;

  // What an ideal code would spend on `size` bytes like these.
  [[nodiscard]] Cost cost_of(std::size_t size) const;
};

// Cuts data into segments that each deserve their own table, from the last to the first, which is
// the order in which lanes are encoded.
class Segmenter {
 public:
  Segmenter(const kernels::Kernels& kernels, Bytes data);
  Segmenter(const Segmenter&) = delete;
  Segmenter& operator=(const Segmenter&) = delete;

  // Moves to the segment before the present one. False when there is none.
  bool previous();

  [[nodiscard]] Bytes segment() const { return data_.subspan(start_, end_ - start_); }
  [[nodiscard]] Census& census() { return *segment_; }

 private:
  [[nodiscard]] Bytes piece_before(std::size_t end) const;

  const kernels::Kernels& kernels_;
  Bytes data_;
  std::size_t start_;
  std::size_t end_;
  Census store_[3];
  Census* segment_ = &store_[0];
  Census* piece_ = &store_[1];  // of the piece before start_
  Census* merged_ = &store_[2];
};

}  // namespace voraz::entropy
