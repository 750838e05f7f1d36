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

  // Keeps the labels. No vertex past `limit` will get one.
  void clear(Sum limit) {
    heap_.clear();
    limit_ = limit;
    overflowed_ = false;
  }

  void start(std::span<const Vertex> sources, Sum limit) {
    clear(limit);
    labels_.start(sources);
    for (const Vertex source : sources) enqueue({0, source});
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
      } else if ((distance < labels_[arc.head].distance || !labels_[arc.head].reached()) &&
                 distance <= limit_) {
        labels_.improve(arc.head, distance, tail.vertex);
        enqueue({distance, arc.head});
        on_improved(arc.head);
      }
    }
    return tail.vertex;
  }

  // Goes on until the targets are settled or, if there are none, until nothing waits.
  void finish(std::span<const Vertex> targets, const std::function<void(Vertex)>& on_settled = {}) {
    const bool has_targets = !targets.empty();
    while (waiting() > 0) {
      labels_.drop_settled(targets, radius());
      if (has_targets && targets.empty()) return;
      const Vertex settled = settle_next([](Vertex) {});
      if (on_settled) on_settled(settled);
    }
  }

  // Whether a target (or, if there are none, any vertex) has no label although a path leads to it.
  // That tells a distance that does not fit from an unreachable vertex.
  [[nodiscard]] bool missed_any(std::span<const Vertex> targets) const {
    std::vector<Vertex> found(labels_.reached().begin(), labels_.reached().end());
    std::vector<bool> missed(graph_.vertex_count());
    for (std::size_t next = 0; next < found.size(); ++next) {
      for (const OutArc<Weight>& arc : graph_.leaving(found[next])) {
        if (labels_[arc.head].reached() || missed[arc.head]) continue;
        missed[arc.head] = true;
        found.push_back(arc.head);
      }
    }
    if (targets.empty()) return found.size() > labels_.reached().size();
    return std::any_of(targets.begin(), targets.end(), [&](Vertex v) { return missed[v]; });
  }

 private:
  const Adjacency<Weight>& graph_;
  Labels<Sum>& labels_;
  IndexedHeap<Sum> heap_;
  Sum limit_ = kNoLimit<Sum>;
  bool overflowed_ = false;
};

}  // namespace voraz::paths
