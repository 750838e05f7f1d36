// Finds the shortcuts that must replace a vertex. The path u, v, w needs none if there is a
// witness: a path from u to w that avoids v and is no longer. A search that gives up early costs
// only a needless shortcut, so each is small and bounded. Its labels live in a little hash table,
// and a thread's memory does not grow with the graph.
#pragma once

#include <array>
#include <functional>

#include "paths/hierarchy/remainder.hpp"

namespace voraz::paths {

template <class Sum>
struct Shortcut {
  Vertex tail;
  Neighbour<Sum> head;
};

// Of a predecessor and a successor.
enum class Pairs { all, with_a_new_neighbour };

template <class Sum>
class WitnessSearch {
 public:
  // A vertex with more successors or predecessors than this cannot be replaced.
  static constexpr std::size_t kMaxDegree = 255;

  explicit WitnessSearch(const Remainder<Sum>& graph) : graph_(graph) {}

  // Appends the shortcuts, looking at up to `patience` arcs in each search for each
  // successor of the middle. In a symmetric graph
  // one shortcut stands for both directions.
  void find_shortcuts(Vertex middle, Pairs pairs, std::size_t patience,
                      std::vector<Shortcut<Sum>>& shortcuts) {
    const auto is_wanted = [pairs](const Neighbour<Sum>& n) {
      return pairs == Pairs::all || n.is_new;
    };
    const auto search_from = [&](const Neighbour<Sum>& from, bool forward, const auto& is_goal) {
      goals_.clear();
      for (const Neighbour<Sum>& to : forward ? graph_.successors[middle] : graph_.before(middle)) {
        if (is_goal(to))
          goals_.push_back({add(from.weight, to.weight), to.vertex, middle, from.hops + to.hops});
      }
      start(from.vertex);
      search(forward ? graph_.successors : graph_.predecessors, middle,
             patience * graph_.successors[middle].size());
      for (std::size_t i = 0; i < goals_.size(); ++i) {
        if (is_witnessed(i)) continue;
        Shortcut<Sum>& found = shortcuts.emplace_back(Shortcut<Sum>{from.vertex, goals_[i]});
        if (!forward) std::swap(found.tail, found.head.vertex);
      }
    };
    for (const Neighbour<Sum>& tail : graph_.before(middle)) {
      if (!is_wanted(tail)) continue;
      search_from(tail, true, [&](const Neighbour<Sum>& head) {
        return !graph_.symmetric() || !is_wanted(head) || head.vertex > tail.vertex;
      });
    }
    if (graph_.symmetric()) return;
    for (const Neighbour<Sum>& head : graph_.successors[middle]) {
      if (is_wanted(head)) search_from(head, false, std::not_fn(is_wanted));
    }
  }

  // The arcs looked at so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  static constexpr int kSlotsLog2 = 13;
  static constexpr std::size_t kSlots = std::size_t{1} << kSlotsLog2;
  static constexpr std::size_t kMaxLabels = kSlots / 4;

  struct Mark {
    Sum distance;
    Vertex vertex;
    std::uint16_t slot;
    bool reached;
  };

  // A distance that does not fit is kept as the largest that does; see Hierarchy::survey().
  static Sum add(Sum a, Sum b) {
    Sum sum;
    return checked_add(a, b, sum) ? sum : kNoLimit<Sum>;
  }

  // The index of the vertex's mark, which is made if it is new.
  std::uint32_t mark(Vertex vertex) {
    std::size_t slot = (vertex * 0x9E3779B1U) >> (32 - kSlotsLog2);
    for (; slots_[slot] != 0; slot = (slot + 1) % kSlots) {
      if (marks_[slots_[slot] - 1].vertex == vertex) return slots_[slot] - 1;
    }
    marks_[mark_count_] = {kNoLimit<Sum>, vertex, static_cast<std::uint16_t>(slot), false};
    slots_[slot] = static_cast<std::uint16_t>(++mark_count_);
    return mark_count_ - 1;
  }

  // The goals get the first marks, in order.
  void start(Vertex from) {
    for (; mark_count_ > 0; --mark_count_) slots_[marks_[mark_count_ - 1].slot] = 0;
    for (const Neighbour<Sum>& goal : goals_) mark(goal.vertex);
    work_ += goals_.size();
    queue_.clear();
    improve(mark(from), 0);
  }

  void improve(std::uint32_t index, Sum distance) {
    marks_[index].distance = distance;
    marks_[index].reached = true;
    queue_.push_back({distance, index});
    std::push_heap(queue_.begin(), queue_.end(), Later());
  }

  [[nodiscard]] bool is_witnessed(std::size_t goal) const {
    return marks_[goal].reached && marks_[goal].distance <= goals_[goal].weight;
  }

  // The longest path that could still be a witness. False if every goal has one.
  bool find_horizon(Sum& horizon) const {
    bool wanted = false;
    horizon = 0;
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      if (is_witnessed(i)) continue;
      wanted = true;
      horizon = std::max(horizon, goals_[i].weight);
    }
    return wanted;
  }

  // The vertices chosen for a round are contracted as if in order of their numbers, so that no two
  // can be each other's witness.
  [[nodiscard]] bool is_gone(Vertex vertex, Vertex middle) const {
    return vertex == middle || (graph_.stage[vertex] != Stage::waiting && vertex < middle);
  }

  void search(const std::vector<Neighbours<Sum>>& lists, Vertex middle, std::size_t patience) {
    const std::uint64_t deadline = work_ + patience;
    Sum horizon;
    bool wanted = find_horizon(horizon);
    while (wanted && !queue_.empty() && queue_.front().distance <= horizon) {
      std::pop_heap(queue_.begin(), queue_.end(), Later());
      const auto [distance, index] = queue_.back();
      queue_.pop_back();
      const Vertex tail = marks_[index].vertex;
      if (distance != marks_[index].distance || is_gone(tail, middle)) continue;
      bool found = false;
      for (const Neighbour<Sum>& head : lists[tail]) {
        if (++work_ > deadline || mark_count_ == kMaxLabels) return;
        const Sum sum = add(distance, head.weight);
        if (sum > horizon) continue;
        const std::uint32_t next = mark(head.vertex);
        if (sum >= marks_[next].distance) continue;
        improve(next, sum);
        found |= next < goals_.size() && sum <= goals_[next].weight;
      }
      if (found) wanted = find_horizon(horizon);
    }
  }

  struct Waiting {
    Sum distance;
    std::uint32_t mark;
  };

  // A total order, so that the result does not depend on the standard library's heap.
  struct Later {
    bool operator()(const Waiting& a, const Waiting& b) const {
      return a.distance != b.distance ? a.distance > b.distance : a.mark > b.mark;
    }
  };

  const Remainder<Sum>& graph_;
  std::array<std::uint16_t, kSlots> slots_{};  // a mark's index plus one
  std::array<Mark, kMaxLabels> marks_;
  std::uint32_t mark_count_ = 0;
  Neighbours<Sum> goals_;  // each with its distance through the middle
  std::vector<Waiting> queue_;
  std::uint64_t work_ = 0;
};

}  // namespace voraz::paths
