// Dijkstra's algorithm on the links that lead up from a vertex: forward from a source, or backward
// from a target. A vertex that is nearer by way of a higher one lies on no shortest climb, so it is
// stalled: its links are not followed (Geisberger and others call this stall-on-demand).
#pragma once

#include "paths/hierarchy/hierarchy.hpp"
#include "paths/indexed_heap.hpp"

namespace voraz::paths {

template <class Sum>
class Climb {
 public:
  Climb(const Hierarchy<Sum>& hierarchy, const Links<Sum>& along, const Links<Sum>& against)
      : along_(along),
        against_(against),
        core_start_(hierarchy.core_start),
        labels_(hierarchy.vertex_count()),
        heap_(hierarchy.vertex_count()) {}

  // Vertices of the core get labels, but wait for enter_core().
  void start(Rank end) {
    heap_.clear();
    labels_.start(end);
    if (end < core_start_) heap_.push_or_decrease({0, end});
  }

  // Leaves whatever waits below the core, and goes on from every vertex reached within it.
  void enter_core() {
    heap_.clear();
    for_each_entrance([this](Rank rank) {
      heap_.push_or_decrease({labels_[rank].distance, rank});
    });
  }

  template <class Visit>
  void for_each_entrance(const Visit& visit) const {
    for (const Rank rank : labels_.reached()) {
      if (rank >= core_start_) visit(rank);
    }
  }

  [[nodiscard]] std::size_t waiting() const { return heap_.size(); }
  [[nodiscard]] Sum radius() const { return heap_.empty() ? kNoLimit<Sum> : heap_.top().distance; }
  [[nodiscard]] const Labels<Sum>& labels() const { return labels_; }
  [[nodiscard]] std::uint64_t links_followed() const { return links_followed_; }

  // Below the core. Returns the settled vertex, or kNoVertex if it is stalled.
  Rank climb_next() {
    const Entry<Sum> tail = heap_.pop();
    if (is_stalled(tail)) return kNoVertex;
    relax(tail, [this](Entry<Sum> head) {
      if (head.vertex >= core_start_) return;
      const std::span<const Link<Sum>> links = against_.of(head.vertex);
      for (const std::size_t at : {std::size_t{0}, links.size() / 2, links.size()}) {
        __builtin_prefetch(links.data() + at);
      }
      heap_.push_or_decrease(head);
    });
    return tail.vertex;
  }

  // Within the core. Calls on_improved(head) after each change of a label.
  template <class OnImproved>
  Rank cross_next(const OnImproved& on_improved) {
    const Entry<Sum> tail = heap_.pop();
    relax(tail, [&](Entry<Sum> head) {
      heap_.push_or_decrease(head);
      on_improved(head.vertex);
    });
    return tail.vertex;
  }

 private:
  [[nodiscard]] bool is_stalled(Entry<Sum> entry) const {
    for (const Link<Sum>& link : against_.of(entry.vertex)) {
      // In this form an unreached label, which holds the largest Sum, cannot overflow.
      const Sum above = std::min(labels_[link.other].distance, entry.distance);
      if (above + link.weight < entry.distance) return true;
    }
    return false;
  }

  template <class OnImproved>
  void relax(Entry<Sum> tail, const OnImproved& on_improved) {
    const std::span<const Link<Sum>> links = along_.of(tail.vertex);
    links_followed_ += links.size();
    // Which links improve a label cannot be predicted, so they are listed first, without a branch.
    if (improved_.size() < links.size()) improved_.resize(links.size());
    Entry<Sum>* const improved = improved_.data();
    std::size_t count = 0;
    for (const Link<Sum>& link : links) {
      const Sum distance = tail.distance + link.weight;
      improved[count] = {distance, link.other};
      count += distance < labels_[link.other].distance;
    }
    for (const Entry<Sum>& head : std::span(improved, count)) {
      labels_.improve(head.vertex, head.distance, tail.vertex);
      on_improved(head);
    }
  }

  const Links<Sum>& along_;
  const Links<Sum>& against_;
  const Rank core_start_;
  Labels<Sum> labels_;
  IndexedHeap<Sum> heap_;
  std::vector<Entry<Sum>> improved_;
  std::uint64_t links_followed_ = 0;
};

}  // namespace voraz::paths
