// Bidirectional search. Each vertex labelled from both ends offers a path; once the two radii add
// up to the best offer, no shorter path is left.
#pragma once

#include "paths/bucket_search.hpp"
#include "paths/heap_search.hpp"

namespace voraz::paths {

template <class Weight, class Sum>
class TwoWaySearch {
 public:
  TwoWaySearch(const Adjacency<Weight>& graph, const Adjacency<Weight>& reversed)
      : forward_(graph), backward_(reversed) {}

  // Searches with buckets, and starts again with the heap where they do badly. False if some sum
  // may not have fitted.
  bool try_run(VertexPair ends, Within<Weight> within) {
    start(within);
    forward_.start_buckets(ends.source, limit_);
    backward_.start_buckets(ends.target, limit_);
    Outcome outcome = Outcome::unfinished;
    while (outcome == Outcome::unfinished &&
           may_improve(forward_.buckets.radius(), backward_.buckets.radius())) {
      // The side with the shorter frontier gains radius more cheaply.
      Side& side = forward_.buckets.waiting() <= backward_.buckets.waiting() ? forward_ : backward_;
      outcome = side.buckets.step();
      if (outcome == Outcome::may_overflow) return false;
      if (outcome == Outcome::over_budget || side.is_exploding()) return try_heap(ends, within);
      const std::span<const Vertex> reached = side.labels.reached();
      for (; side.offered < reached.size(); ++side.offered) offer(reached[side.offered]);
    }
    // Vertices were offered at their first labels, which may have improved since. But on a shortest
    // path, both labels are final at the first vertex that waits in the forward queue, or else at
    // one of the ends.
    offer(ends.source);
    offer(ends.target);
    forward_.buckets.hand_over([this](const Entry<Sum>& entry) { offer(entry.vertex); });
    return !overflowed_;
  }

  // Exact up to the largest Sum. Throws overflow if the distance is past it.
  void run_heap(VertexPair ends, Within<Weight> within) {
    if (try_heap(ends, within) || meeting_ != kNoVertex || within) return;
    if (forward_.heap().missed_any({&ends.target, 1})) throw overflow_error<Sum>();
  }

  [[nodiscard]] Route<Weight> route() const {
    if (meeting_ == kNoVertex) return {};
    std::vector<Vertex> path = forward_.labels.path(meeting_);
    // Round a cycle of zeros, the two halves may cross before they meet.
    const auto crossing = std::find_if(path.begin(), path.end(), [this](Vertex vertex) {
      Sum sum;
      return backward_.labels[vertex].reached() &&
             checked_add(forward_.labels[vertex].distance, backward_.labels[vertex].distance,
                         sum) &&
             sum <= best_;
    });
    path.erase(crossing + 1, path.end());
    backward_.labels.append_ancestors(path.back(), path);
    return {best_, std::move(path)};
  }

  [[nodiscard]] std::uint64_t bucket_scans() const {
    return forward_.buckets.work().scans() + backward_.buckets.work().scans();
  }

 private:
  struct Side {
    explicit Side(const Adjacency<Weight>& searched)
        : graph(searched), labels(searched.vertex_count()), buckets(searched, labels) {}

    void start_buckets(Vertex end, Sum limit) {
      buckets.start({&end, 1}, limit);
      offered = 0;
    }

    HeapSearch<Weight, Sum>& heap() {
      return lazy_heap ? *lazy_heap : lazy_heap.emplace(graph, labels);
    }

    // Buckets overshoot the meeting by their width. On a map that adds a thin ring, but where the
    // frontier grows exponentially, as in a social network, it multiplies the work.
    [[nodiscard]] bool is_exploding() const {
      constexpr std::size_t kLeastEvidence = 256;
      return buckets.waiting() > kLeastEvidence && 2 * buckets.waiting() > labels.reached().size();
    }

    const Adjacency<Weight>& graph;
    Labels<Sum> labels;
    BucketSearch<Weight, Sum> buckets;
    std::optional<HeapSearch<Weight, Sum>> lazy_heap;
    std::size_t offered = 0;  // how many of labels.reached()
  };

  void start(Within<Weight> within) {
    limit_ = limit_of<Sum>(within);
    meeting_ = kNoVertex;
    overflowed_ = false;
  }

  bool try_heap(VertexPair ends, Within<Weight> within) {
    start(within);
    HeapSearch<Weight, Sum>& forward = forward_.heap();
    HeapSearch<Weight, Sum>& backward = backward_.heap();
    forward.start({&ends.source, 1}, limit_);
    backward.start({&ends.target, 1}, limit_);
    offer(ends.source);
    while (forward.waiting() > 0 && backward.waiting() > 0 &&
           may_improve(forward.radius(), backward.radius())) {
      (forward.waiting() <= backward.waiting() ? forward : backward)
          .settle_next([this](Vertex vertex) { offer(vertex); });
    }
    return !overflowed_ && !forward.overflowed() && !backward.overflowed();
  }

  bool may_improve(Sum from_source, Sum to_target) {
    Sum sum;
    const bool fits = checked_add(from_source, to_target, sum);
    overflowed_ |= !fits;
    return fits && (meeting_ == kNoVertex ? sum <= limit_ : sum < best_);
  }

  void offer(Vertex vertex) {
    const Label<Sum>& from_source = forward_.labels[vertex];
    const Label<Sum>& to_target = backward_.labels[vertex];
    if (from_source.reached() && to_target.reached() &&
        may_improve(from_source.distance, to_target.distance)) {
      meeting_ = vertex;
      best_ = from_source.distance + to_target.distance;
    }
  }

  Side forward_;
  Side backward_;
  Sum limit_ = 0;
  Sum best_ = 0;
  Vertex meeting_ = kNoVertex;
  bool overflowed_ = false;
};

}  // namespace voraz::paths
