// A table of distances in a hierarchy (Knopp, Sanders, Schultes, Schulz and Wagner, 2007). Each
// target climbs once, and leaves its distance in a bucket at every vertex that it settles. One
// climb from a source then meets all the targets, by reading the buckets that it passes.
#pragma once

#include <optional>

#include "paths/hierarchy/climb.hpp"

namespace voraz::paths {

template <class Sum>
class BucketTable {
 public:
  struct Deposit {
    Sum distance;  // from the bucket's vertex to the target
    Rank bucket;
    std::uint32_t column;
  };

  // Stops at the core, which the sources cross.
  static std::vector<Deposit> climb_from_target(Climb<Sum>& backward, Rank target,
                                                std::uint32_t column, Sum limit) {
    std::vector<Deposit> deposits;
    const auto deposit = [&](Rank rank) {
      deposits.push_back({backward.labels()[rank].distance, rank, column});
    };
    climb_from(backward, target, limit, deposit);
    backward.for_each_entrance(deposit);
    return deposits;
  }

  BucketTable(std::vector<Deposit> deposits, std::size_t columns, Sum limit)
      : deposits_(std::move(deposits)), columns_(columns), limit_(limit) {
    std::stable_sort(deposits_.begin(), deposits_.end(),
                     [](const Deposit& a, const Deposit& b) { return a.bucket < b.bucket; });
    for (std::size_t i = 0; i < deposits_.size(); ++i) {
      if (!buckets_.empty() && buckets_.back() == deposits_[i].bucket) continue;
      buckets_.push_back(deposits_[i].bucket);
      starts_.push_back(i);
    }
    starts_.push_back(deposits_.size());
  }

  // Safe on several threads, each with its own climb.
  [[nodiscard]] std::vector<std::optional<Sum>> row(Climb<Sum>& forward, Rank source) const {
    std::vector<Sum> best(columns_, kNoLimit<Sum>);
    const auto collect = [&](Rank rank) {
      const Sum distance = forward.labels()[rank].distance;
      for (const Deposit& deposit : bucket(rank)) {
        best[deposit.column] = std::min(best[deposit.column], distance + deposit.distance);
      }
    };
    climb_from(forward, source, limit_, collect);
    forward.enter_core();
    while (forward.waiting() > 0 && forward.radius() <= limit_) {
      collect(forward.cross_next([](Rank) {}));
    }
    std::vector<std::optional<Sum>> row(columns_);
    for (std::size_t i = 0; i < columns_; ++i) {
      if (best[i] < kNoLimit<Sum> && best[i] <= limit_) row[i] = best[i];
    }
    return row;
  }

 private:
  template <class Visit>
  static void climb_from(Climb<Sum>& climb, Rank start, Sum limit, const Visit& visit) {
    climb.start(start);
    while (climb.waiting() > 0 && climb.radius() <= limit) {
      if (const Rank settled = climb.climb_next(); settled != kNoVertex) visit(settled);
    }
  }

  [[nodiscard]] std::span<const Deposit> bucket(Rank rank) const {
    const std::size_t i =
        std::lower_bound(buckets_.begin(), buckets_.end(), rank) - buckets_.begin();
    if (i == buckets_.size() || buckets_[i] != rank) return {};
    return {deposits_.data() + starts_[i], deposits_.data() + starts_[i + 1]};
  }

  std::vector<Deposit> deposits_;  // by bucket
  std::vector<Rank> buckets_;      // those that hold anything, so that a small table stays cheap
  std::vector<std::size_t> starts_;
  std::size_t columns_;
  Sum limit_;
};

}  // namespace voraz::paths
