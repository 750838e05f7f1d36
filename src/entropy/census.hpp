// How often each byte occurs, counted or sampled, and where in the data that changes.
#pragma once

#include <cstdint>
#include <span>

#include "entropy/cost.hpp"

namespace voraz::entropy {

using Bytes = std::span<const Byte>;

// Spares prose, code and sequence data the cost of a closer look.
inline bool is_ascii_text(Bytes sample) {
  Byte outside = 0;
  for (const Byte byte : sample) outside |= static_cast<Byte>(byte | (byte - '\t'));
  return outside < 0x80;
}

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
  // Most byte values occur, and not rarely, as in a program. Such a table is slow to make and read.
  [[nodiscard]] bool is_wide() const;

  // What an ideal code would spend on `size` bytes like these.
  [[nodiscard]] Cost cost_of(std::size_t size) const;
};

// How closely data is looked at. Counting every byte would take longer than coding it, and
// sampling is safe because a byte that the sample missed still has the escape.
struct Scrutiny {
  std::size_t piece_bytes;  // a table may start at each piece
  std::size_t piece_samples;
  // Once a segment's code is well founded, a piece gets this many, only to notice a change.
  std::size_t watch_samples;
  bool spares_large_tables = false;  // they are slow to make, so each serves two pieces
  std::size_t scale = 1;  // each byte stands for this many, if the data is itself a sample
};

// Cuts data into segments that each deserve their own table, from the last to the first, which is
// the order in which lanes are encoded.
class Segmenter {
 public:
  Segmenter(const kernels::Kernels& kernels, Bytes data, const Scrutiny& scrutiny);
  Segmenter(const Segmenter&) = delete;
  Segmenter& operator=(const Segmenter&) = delete;

  // Moves to the segment before the present one. False when there is none.
  bool previous();

  [[nodiscard]] Bytes segment() const { return data_.subspan(start_, end_ - start_); }
  [[nodiscard]] Census& census() { return *segment_; }

 private:
  [[nodiscard]] Bytes piece_before(std::size_t end) const;
  void sample_piece(Bytes piece, std::size_t samples);

  const kernels::Kernels& kernels_;
  Bytes data_;
  Scrutiny scrutiny_;
  std::size_t start_;
  std::size_t end_;
  std::size_t piece_start_;
  Census store_[3];
  Census* segment_ = &store_[0];
  Census* piece_ = &store_[1];  // of the piece before start_
  Census* merged_ = &store_[2];
};

}  // namespace voraz::entropy
