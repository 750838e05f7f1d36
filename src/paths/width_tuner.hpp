// Narrow buckets waste time on opening them, and wide ones on scanning vertices again. The tuner
// keeps the two costs level. It counts work, never time, so a query always runs the same way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace voraz::paths {

// Scans are counted as one unit for the vertex and one for each of its arcs.
struct Work {
  std::uint64_t first_scans = 0;
  std::uint64_t rescans = 0;
  std::uint64_t buckets = 0;
  std::uint64_t moves = 0;  // entries brought into the queue's window

  [[nodiscard]] std::uint64_t scans() const { return first_scans + rescans; }
};

class WidthTuner {
 public:
  [[nodiscard]] bool is_due(const Work& total) const { return total.scans() >= due_; }

  // How many times to double the width, or to halve it if negative. A change refiles the queue,
  // so the next review waits until enough work has been done to pay for that.
  int review(const Work& total, std::size_t queue_size) {
    const std::uint64_t scans = total.scans() - seen_.scans();
    const std::uint64_t too_wide = total.rescans - seen_.rescans;
    const std::uint64_t too_narrow =
        (total.buckets - seen_.buckets) * kBucketCost + (total.moves - seen_.moves) * kMoveCost;
    seen_ = total;
    due_ = total.scans() + kShortestPeriod + queue_size;

    if (too_wide > scans / 2) return -2;
    if (too_wide > scans / 4) return -1;
    if (std::max(too_wide, too_narrow) <= scans / kNegligibleShare) return 0;
    if (too_wide > kImbalance * too_narrow) return -1;
    if (too_narrow <= kImbalance * too_wide || too_wide > scans / 12) return 0;
    return too_narrow > 4 * scans ? 2 : 1;
  }

 private:
  // In units of work. A bucket ends in a few short rounds, each with its mispredicted branches.
  static constexpr std::uint64_t kBucketCost = 48;
  static constexpr std::uint64_t kMoveCost = 2;
  // One step changes the ratio of the costs about fourfold, so a lower threshold would oscillate.
  static constexpr std::uint64_t kImbalance = 3;
  static constexpr std::uint64_t kNegligibleShare = 24;
  static constexpr std::uint64_t kShortestPeriod = 2048;

  Work seen_;
  std::uint64_t due_ = kShortestPeriod;
};

}  // namespace voraz::paths
