#pragma once

#include <algorithm>
#include <vector>

#include "paths/labels.hpp"

namespace voraz::paths {

// A 4-ary min-heap that holds each vertex at most once, ordered by distance and then by vertex.
template <class Sum>
class IndexedHeap {
 public:
  explicit IndexedHeap(std::size_t vertex_count) : position_(vertex_count) {
    std::fill_n(position_.data(), vertex_count, kAbsent);
  }

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] const Entry<Sum>& top() const { return entries_.front(); }

  void clear() {
    for (const Entry<Sum>& entry : entries_) position_[entry.vertex] = kAbsent;
    entries_.clear();
  }

  void push_or_decrease(Entry<Sum> entry) {
    std::size_t hole = position_[entry.vertex];
    if (hole == kAbsent) {
      hole = entries_.size();
      entries_.emplace_back();
    }
    sift_up(hole, entry);
  }

  Entry<Sum> pop() {
    const Entry<Sum> least = entries_.front();
    const Entry<Sum> last = entries_.back();
    position_[least.vertex] = kAbsent;
    entries_.pop_back();
    // The last entry nearly always belongs at the bottom, so the hole goes there unasked.
    if (!empty()) sift_up(sink_hole(), last);
    return least;
  }

 private:
  static constexpr std::size_t kArity = 4;
  static constexpr std::uint32_t kAbsent = kNoVertex;

  static bool before(const Entry<Sum>& a, const Entry<Sum>& b) {
    return a.distance != b.distance ? a.distance < b.distance : a.vertex < b.vertex;
  }

  void place(std::size_t index, Entry<Sum> entry) {
    entries_[index] = entry;
    position_[entry.vertex] = static_cast<std::uint32_t>(index);
  }

  void sift_up(std::size_t hole, Entry<Sum> entry) {
    while (hole > 0 && before(entry, entries_[(hole - 1) / kArity])) {
      place(hole, entries_[(hole - 1) / kArity]);
      hole = (hole - 1) / kArity;
    }
    place(hole, entry);
  }

  // Moves a hole from the root to a leaf, and returns where it ends.
  std::size_t sink_hole() {
    const auto lesser = [this](std::size_t a, std::size_t b) {
      return a + (b - a) * before(entries_[b], entries_[a]);  // no branch to mispredict
    };
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size(); child = hole * kArity + 1) {
      std::size_t least = child;
      if (child + kArity <= size()) {
        least = lesser(lesser(child, child + 1), lesser(child + 2, child + 3));
      } else {
        while (++child < size()) least = lesser(least, child);
      }
      place(hole, entries_[least]);
      hole = least;
    }
    return hole;
  }

  std::vector<Entry<Sum>> entries_;
  BigArray<std::uint32_t> position_;
};

}  // namespace voraz::paths
