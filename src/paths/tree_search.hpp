#pragma once

#include <optional>

#include "paths/bucket_search.hpp"
#include "paths/heap_search.hpp"

namespace voraz::paths {

template <class Weight>
struct TreeQuery {
  std::span<const Vertex> sources;
  Within<Weight> within = {};
  std::span<const Vertex> targets = {};  // none means every vertex
};

// One set of labels, and the two searches that can fill it.
template <class Weight, class Sum>
class TreeSearch {
 public:
  explicit TreeSearch(const Adjacency<Weight>& graph)
      : graph_(graph), labels_(graph.vertex_count()), buckets_(graph, labels_) {}

  // Searches with buckets, and lets the heap finish if they rescan too much. False if some sum may
  // not have fitted, in which case the labels are of no use.
  bool try_run(const TreeQuery<Weight>& query) {
    const Sum limit = limit_of<Sum>(query.within);
    std::span<const Vertex> unsettled = query.targets;
    buckets_.start(query.sources, limit);
    Outcome outcome;
    while ((outcome = buckets_.step()) == Outcome::unfinished) {
      if (unsettled.empty()) continue;
      labels_.drop_settled(unsettled, buckets_.radius());
      if (unsettled.empty()) return true;
    }
    if (outcome != Outcome::over_budget) return outcome == Outcome::finished;
    heap().clear(limit);
    buckets_.hand_over([this](const Entry<Sum>& entry) { heap().enqueue(entry); });
    heap().finish(unsettled);
    return !heap().overflowed();
  }

  void run_heap(const TreeQuery<Weight>& query, const std::function<void(Vertex)>& on_settled) {
    heap().start(query.sources, limit_of<Sum>(query.within));
    heap().finish(query.targets, on_settled);
    if (heap().overflowed() && !query.within && heap().missed_any(query.targets)) {
      labels_.clear();
      throw overflow_error<Sum>();
    }
  }

  [[nodiscard]] const Labels<Sum>& labels() const { return labels_; }
  [[nodiscard]] Work bucket_work() const { return buckets_.work(); }

 private:
  HeapSearch<Weight, Sum>& heap() { return heap_ ? *heap_ : heap_.emplace(graph_, labels_); }

  const Adjacency<Weight>& graph_;
  Labels<Sum> labels_;
  BucketSearch<Weight, Sum> buckets_;
  std::optional<HeapSearch<Weight, Sum>> heap_;
};

}  // namespace voraz::paths
