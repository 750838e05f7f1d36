#pragma once

#include "entropy/block_writer.hpp"
#include "entropy/coders/plan.hpp"

namespace voraz::entropy {

// The bytes that are coded, and summed, at a time: whole rounds, which stay in the nearest cache.
inline constexpr std::size_t kTileBytes = 16 << 10;

// The offset of the last tile of `tile` items among `count`.
constexpr std::size_t last_tile(std::size_t count, std::size_t tile) {
  return (count - 1) / tile * tile;
}

// A lanes run of either kind, which is given its symbols a tile at a time, from the last.
class LaneRun {
 public:
  // The plan is for the census, and must outlive this. The escapes go to scratch memory.
  LaneRun(BlockWriter& writer, Scratch& scratch, const TierPlan& plan, const Census& census,
          std::size_t size);

  void put(Bytes tile);

  [[nodiscard]] const TierPlan& plan() const { return plan_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Bytes escapes() const { return {escapes_, escapes_end_}; }
  // Leaves out the bytes that short lanes pass on because they fill no step.
  [[nodiscard]] std::size_t escaped_symbols() const;
  // Far more escaped than the census promised.
  [[nodiscard]] bool was_misled() const;

 private:
  BlockWriter& writer_;
  const TierPlan& plan_;
  std::size_t size_;
  unsigned expected_per_1024_;
  Byte* escapes_end_;
  Byte* escapes_;
  kernels::TierEncoding codes_;
  kernels::ShortEncoding short_codes_;
};

}  // namespace voraz::entropy
