// The fast search: a one-thread relative of delta-stepping (Meyer and Sanders, 2003). Vertices in
// one bucket are scanned in any order, and one that improves afterwards is scanned again, so the
// result is exact at every width.
//
// That freedom is what makes it fast. A plain scan mispredicts twice per vertex: on its degree and
// on which arcs improve. Here a batch of vertices goes through a few flat loops that branch on
// neither, and whose cache misses overlap.
#pragma once

#include <cstring>

#include "paths/adjacency.hpp"
#include "paths/bucket_queue.hpp"
#include "paths/width_tuner.hpp"

namespace voraz::paths {

enum class Outcome {
  unfinished,
  finished,
  over_budget,   // the labels are sound, and the queue holds what is left to do
  may_overflow,  // the labels are of no use
};

template <class Weight, class Sum>
class BucketSearch {
 public:
  BucketSearch(const Adjacency<Weight>& graph, Labels<Sum>& labels)
      : graph_(graph), labels_(labels), queue_(labels) {}

  // No vertex past `limit` gets a label.
  void start(std::span<const Vertex> sources, Sum limit) {
    labels_.start(sources);
    queue_.start(graph_.first_width_log2);
    limit_ = limit;
    work_ = {};
    scanned_ = 0;
    tuner_ = {};
    radius_ = farthest_ = 0;
  }

  // Scans one batch of vertices.
  Outcome step() {
    const std::span<const Entry<Sum>> batch = queue_.take();
    if (batch.empty()) return Outcome::finished;
    radius_ = std::max(radius_, queue_.floor());
    if (batch.size() >= kSmallestBatch) {
      scan_together(batch);
    } else if (batch.size() == 1 && queue_.just_emptied()) {
      follow_chain(batch.front());
    } else {
      for (const Entry<Sum>& entry : batch) scan_alone(entry);
    }
    if (!sums_fit()) return Outcome::may_overflow;
    const std::uint64_t allowance = std::min<std::uint64_t>(graph_.arcs.size() / 4, kMaxAllowance);
    if (work_.rescans > work_.first_scans + allowance) return Outcome::over_budget;
    if (tuner_.is_due(work_)) {
      const int change = tuner_.review(work(), queue_.capacity_in_use());
      const int width =
          std::clamp(queue_.width_log2() + change, Queue::kMinWidthLog2, Queue::kMaxWidthLog2);
      if (width != queue_.width_log2()) queue_.change_width(width);
    }
    return Outcome::unfinished;
  }

  // Every label up to this distance is final, and every vertex below it has been scanned.
  [[nodiscard]] Sum radius() const { return radius_; }

  // The vertices that have a label and have never been scanned.
  [[nodiscard]] std::size_t waiting() const { return labels_.reached().size() - scanned_; }

  // Empties the queue, visiting the vertices that wait to be scanned.
  template <class Visit>
  void hand_over(const Visit& visit) {
    queue_.drain(visit);
  }

  [[nodiscard]] Work work() const {
    return {work_.first_scans, work_.rescans, queue_.buckets_opened(), queue_.entries_moved()};
  }

 private:
  using Queue = BucketQueue<Sum>;

  static constexpr std::size_t kSmallestBatch = 3;
  // Longer lists of arcs amortise their own loop, and few of their arcs improve anything.
  static constexpr std::uint32_t kMaxBatchedDegree = 32;
  static constexpr std::size_t kMaxSlots = Queue::kBlockEntries * kMaxBatchedDegree;
  // By the time a vertex has waited in a queue this long, the cache has forgotten it.
  static constexpr std::size_t kLongQueue = 1 << 14;
  // Rescans that are forgiven while the tuner finds the width.
  static constexpr std::uint64_t kMaxAllowance = 1 << 16;
  // A step ends after this much of a chain, so that the search can be stopped near its target.
  static constexpr int kLongestChain = 256;

  struct Tail {
    Sum distance;
    Vertex vertex;
    std::size_t slot_to_arc;  // added to a slot's index; may wrap around
  };

  // Sums are not checked one by one: the farthest scanned vertex plus the heaviest arc bounds them.
  [[nodiscard]] bool sums_fit() const {
    Sum bound;
    return checked_add(farthest_, static_cast<Sum>(graph_.max_weight), bound) &&
           bound < std::numeric_limits<Sum>::max();
  }

  void relax(Vertex tail, Vertex head, Sum distance) {
    if (distance < labels_[head].distance && distance <= limit_) {
      labels_.improve(head, distance, tail);
      queue_.push({distance, head});
    }
  }

  // Records the scan of a vertex, and returns the arcs to relax.
  std::span<const OutArc<Weight>> begin_scan(Entry<Sum> entry) {
    const auto arcs = graph_.leaving(entry.vertex);
    Vertex& link = labels_.data()[entry.vertex].link;
    ((link & kScanned) != 0 ? work_.rescans : work_.first_scans) += arcs.size() + 1;
    scanned_ += (link & kScanned) == 0;
    link |= kScanned;
    farthest_ = std::max(farthest_, entry.distance);
    return arcs.first(sums_fit() ? arcs.size() : 0);
  }

  void scan_alone(Entry<Sum> entry) {
    if (!labels_.is_current(entry)) return;
    for (const OutArc<Weight>& arc : begin_scan(entry)) {
      relax(entry.vertex, arc.head, entry.distance + static_cast<Sum>(arc.weight));
    }
  }

  // While only one vertex waits, as along a chain, it has no need of the queue.
  [[gnu::noinline]] void follow_chain(Entry<Sum> next) {
    if (!labels_.is_current(next)) return;
    std::size_t improved = 1;
    for (int length = 0; improved == 1 && length < kLongestChain; ++length) {
      const Entry<Sum> tail = next;
      improved = 0;
      for (const OutArc<Weight>& arc : begin_scan(tail)) {
        const Sum distance = tail.distance + static_cast<Sum>(arc.weight);
        if (distance >= labels_[arc.head].distance || distance > limit_) continue;
        labels_.improve(arc.head, distance, tail.vertex);
        if (improved++ > 0) queue_.push(next);
        next = {distance, arc.head};
      }
    }
    if (improved > 0) queue_.push(next);
  }

  void scan_together(std::span<const Entry<Sum>> batch) {
    if (queue_.capacity_in_use() > kLongQueue) {
      for (const Entry<Sum>& entry : batch) {
        __builtin_prefetch(&labels_[entry.vertex]);
        __builtin_prefetch(&graph_.first[entry.vertex]);
      }
    }
    const std::size_t slots = lay_out_arcs(batch);
    if (!sums_fit()) return;
    relax_improving(find_improving(slots));
    for (; hub_count_ > 0; --hub_count_) scan_alone(hubs_[hub_count_ - 1]);
  }

  // Gives each arc of the batch a slot that names its tail, and returns the number of slots. Every
  // vertex fills the most that it could need, and the next one overwrites the excess.
  [[gnu::noinline]] std::size_t lay_out_arcs(std::span<const Entry<Sum>> batch) {
    const std::uint32_t* const first = graph_.first.data();
    const OutArc<Weight>* const arcs = graph_.arcs.data();
    Label<Sum>* const labels = labels_.data();
    std::size_t slots = 0;
    std::uint32_t scans = 0;
    std::uint32_t rescans = 0;
    std::uint32_t newly_scanned = 0;
    Sum farthest = farthest_;
    hub_count_ = 0;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Entry<Sum> entry = batch[i];
      const std::uint32_t begin = first[entry.vertex];
      const std::uint32_t end = first[entry.vertex + std::size_t{1}];
      const std::uint32_t degree = end - begin;
      __builtin_prefetch(arcs + begin);
      __builtin_prefetch(arcs + end);
      if (degree > kMaxBatchedDegree) [[unlikely]] {
        hubs_[hub_count_++] = entry;
        continue;
      }
      Label<Sum>& label = labels[entry.vertex];
      const std::uint32_t current = 0U - (label.distance >= entry.distance);  // all ones or none
      const std::uint32_t cost = (degree + 1) & current;
      scans += cost;
      rescans += cost & (0U - (label.link >> 31));
      newly_scanned += (~label.link & current) >> 31;
      label.link |= kScanned & current;
      farthest = std::max(farthest, entry.distance);
      tails_[i] = {entry.distance, entry.vertex, begin - slots};
      std::memset(&slot_tails_[slots], static_cast<int>(i), kMaxBatchedDegree);
      slots += degree & current;
    }
    farthest_ = farthest;
    work_.first_scans += scans - rescans;
    work_.rescans += rescans;
    scanned_ += newly_scanned;
    return slots;
  }

  // Lists the slots whose arcs would shorten a path, and returns their number. It takes two loops
  // so that no store's address waits for a label, which on some systems would stall later loads.
  [[gnu::noinline]] std::size_t find_improving(std::size_t slots) {
    const OutArc<Weight>* const arcs = graph_.arcs.data();
    const Label<Sum>* const labels = labels_.data();
#pragma GCC unroll 2
    for (std::size_t slot = 0; slot < slots; ++slot) {
      const Tail& tail = tails_[slot_tails_[slot]];
      const OutArc<Weight>& arc = arcs[tail.slot_to_arc + slot];
      improves_[slot] = tail.distance + static_cast<Sum>(arc.weight) < labels[arc.head].distance;
    }
    std::size_t count = 0;
#pragma GCC unroll 2
    for (std::size_t slot = 0; slot < slots; ++slot) {
      improving_[count] = static_cast<std::uint16_t>(slot);
      count += improves_[slot];
    }
    return count;
  }

  // An arc fails here only if another in the same batch has beaten it, which is rare.
  [[gnu::noinline]] void relax_improving(std::size_t count) {
    const std::uint32_t* const first = graph_.first.data();
    const OutArc<Weight>* const arcs = graph_.arcs.data();
    for (const std::size_t slot : std::span(improving_.data(), count)) {
      const Tail& tail = tails_[slot_tails_[slot]];
      const OutArc<Weight>& arc = arcs[tail.slot_to_arc + slot];
      __builtin_prefetch(first + arc.head);
      relax(tail.vertex, arc.head, tail.distance + static_cast<Sum>(arc.weight));
    }
  }

  const Adjacency<Weight>& graph_;
  Labels<Sum>& labels_;
  Queue queue_;
  Work work_;
  WidthTuner tuner_;
  Sum limit_ = 0;
  Sum radius_ = 0;
  Sum farthest_ = 0;
  std::size_t scanned_ = 0;
  std::size_t hub_count_ = 0;
  std::array<Entry<Sum>, Queue::kBlockEntries> hubs_;
  std::array<Tail, Queue::kBlockEntries> tails_;
  std::array<std::uint8_t, kMaxSlots> slot_tails_;
  std::array<bool, kMaxSlots> improves_;
  std::array<std::uint16_t, kMaxSlots> improving_;
};

}  // namespace voraz::paths
