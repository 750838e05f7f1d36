#pragma once

#include <optional>

#include "paths/bucket_search.hpp"
#include "paths/heap_search.hpp"

namespace voraz::paths {

// One set of labels, and the two searches that can fill it.
template <class Weight, class Sum>
class TreeSearch {
 public:
  explicit TreeSearch(const Adjacency<Weight>& graph)
      : graph_(graph), labels_(graph.vertex_count()), buckets_(graph, labels_) {}

  // Searches with buckets, and lets the heap finish if they rescan too much. False if some sum may
  // not have fitted, in which case the labels are of no use.
  bool try_run(Vertex source) {
    const Outcome outcome = buckets_.run(source);
    if (outcome != Outcome::over_budget) return outcome == Outcome::finished;
    heap().clear();
    buckets_.hand_over([this](const Entry<Sum>& entry) { heap().enqueue(entry); });
    heap().finish();
    return !heap().overflowed();
  }

  void run_heap(Vertex source, const std::function<void(Vertex)>& on_settled) {
    heap().start(source);
    heap().finish(on_settled);
    if (heap().lost_a_vertex()) {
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
