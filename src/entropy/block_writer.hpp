// Gathers the sections of one coded block. Lanes are encoded backwards, so runs arrive from the
// last to the first, and each after the sequences that it holds.
#pragma once

#include <span>

#include "entropy/census.hpp"
#include "entropy/context.hpp"
#include "entropy/descriptor.hpp"

namespace voraz::entropy {

// The shortest input that repays the state of one group of lanes.
inline constexpr std::size_t kMinLaneBytes = 8 << 10;

class BlockWriter {
 public:
  // All that has been written, for going back to.
  struct Mark {
    kernels::LaneWriter lanes;
    bool lanes_used;
    std::size_t raw_size;
    std::size_t descriptor_size;
  };

  // `output` is as large as the block's input. Raw bytes go straight to it, and the other sections
  // wait in scratch memory.
  BlockWriter(Context& context, std::span<Byte> output);

  [[nodiscard]] const Mark& mark() const { return now_; }
  void rewind(const Mark& mark) { now_ = mark; }
  [[nodiscard]] std::size_t size_since(const Mark& mark) const;

  // Starts a run's descriptor, to which the caller adds the fields of its kind.
  static DescriptorWriter describe(RunKind kind, std::size_t size, bool ends_sequence);
  void put(const DescriptorWriter& descriptor);

  void put_raw(Bytes bytes);
  // The place of the next raw bytes, for kernels that write there themselves.
  [[nodiscard]] bool has_raw_room(std::size_t size) const {
    return now_.raw_size + size <= output_.size();
  }
  [[nodiscard]] Byte* raw_end() const { return output_.data() + now_.raw_size; }
  void keep_raw(std::size_t size) { now_.raw_size += size; }

  // Adds the streams' sizes to the descriptor.
  void put_streams(const kernels::PackingTable& table, Bytes data, DescriptorWriter& descriptor);

  [[nodiscard]] bool lanes_suit(std::size_t size) const;
  // Both leave the escaped bytes just below `escapes_end`, and return their number.
  std::size_t put_lanes(const kernels::TierEncoding& tier, Bytes data, Byte* escapes_end);
  std::size_t put_lanes(const kernels::ShortEncoding& tier, Bytes data, Byte* escapes_end);
  // Where finish() will copy the next words, if nothing more is raw.
  [[nodiscard]] kernels::Upcoming::Stream place_of_words() const {
    return kernels::Upcoming::Stream(output_.data(), 1).later(now_.raw_size + word_bytes());
  }
  void expect(const kernels::Upcoming& upcoming) { now_.lanes.upcoming = upcoming; }

  // Joins the sections. If they are no smaller than the input, stores that instead.
  std::size_t finish(Bytes input);

 private:
  [[nodiscard]] std::size_t word_bytes() const;

  const kernels::Kernels& kernels_;
  Scratch& scratch_;
  std::span<Byte> output_;
  std::size_t descriptor_capacity_;
  Byte* descriptors_end_;
  Byte* words_end_;
  Mark now_;
};

}  // namespace voraz::entropy
