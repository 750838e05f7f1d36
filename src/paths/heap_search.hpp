// Dijkstra's algorithm as textbooks give it (E. W. Dijkstra, 1959): settle the nearest waiting
// vertex and relax its arcs. Every sum is checked, so this search is exact up to the largest Sum.
#pragma once

#include "paths/adjacency.hpp"
#include "paths/indexed_heap.hpp"

namespace voraz::paths {

template <class Weight, class Sum>
class HeapSearch {
 public:
  HeapSearch(const Adjacency<Weight>& graph, Labels<Sum>& labels)
      : graph_(graph), labels_(labels), heap_(graph.vertex_count()) {}

  void clear() {
    heap_.clear();
    overflowed_ = false;
  }

  void start(Vertex source) {
    clear();
    labels_.start(source);
    enqueue({0, source});
  }

  void enqueue(Entry<Sum> entry) { heap_.push_or_decrease(entry); }

  [[nodiscard]] std::size_t waiting() const { return heap_.size(); }
  [[nodiscard]] Sum radius() const { return heap_.top().distance; }

  // Whether an arc was passed over because the sum did not fit.
  [[nodiscard]] bool overflowed() const { return overflowed_; }

  // Calls on_improved(head) after each change of a label, and returns the settled vertex.
  template <class OnImproved>
  Vertex settle_next(const OnImproved& on_improved) {
    const Entry<Sum> tail = heap_.pop();
    for (const OutArc<Weight>& arc : graph_.leaving(tail.vertex)) {
      Sum distance;
      if (!checked_add(tail.distance, static_cast<Sum>(arc.weight), distance)) [[unlikely]] {
        overflowed_ = true;
      } else if (distance < labels_[arc.head].distance || !labels_[arc.head].reached()) {
        labels_.improve(arc.head, distance, tail.vertex);
        enqueue({distance, arc.head});
        on_improved(arc.head);
      }
    }
    return tail.vertex;
  }

  void finish(const std::function<void(Vertex)>& on_settled = {}) {
    while (waiting() > 0) {
      const Vertex settled = settle_next([](Vertex) {});
      if (on_settled) on_settled(settled);
    }
  }

  // After finish(): whether some vertex can be reached, but only at a distance that does not fit.
  [[nodiscard]] bool lost_a_vertex() const {
    if (!overflowed_) return false;
    for (const Vertex tail : labels_.reached()) {
      for (const OutArc<Weight>& arc : graph_.leaving(tail)) {
        if (!labels_[arc.head].reached()) return true;
      }
    }
    return false;
  }

 private:
  const Adjacency<Weight>& graph_;
  Labels<Sum>& labels_;
  IndexedHeap<Sum> heap_;
  bool overflowed_ = false;
};

}  // namespace voraz::paths
