// A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008). The vertices are
// ranked, and shortcuts are added until every pair has a shortest path that first only rises in
// rank and then only falls. A search from each end then need only climb, and sees little.
//
// The highest ranks may form a core, which was not contracted. A path may wander within it.
#pragma once

#include "paths/labels.hpp"
#include "voraz/router.hpp"

namespace voraz::paths {

using Rank = Vertex;

// An arc or a shortcut, filed under its lower end. Within the core it is filed under both.
template <class Sum>
struct Link {
  Sum weight;
  Rank other;
  Rank middle;  // the lower vertex that a shortcut passes through; kNoVertex for an arc
};

template <class Sum>
struct Links {
  BigArray<std::uint32_t> first;
  BigArray<Link<Sum>> all;

  // In order of their other ends, which differ.
  [[nodiscard]] std::span<const Link<Sum>> of(Rank rank) const {
    return {all.data() + first[rank], all.data() + first[rank + 1]};
  }
};

template <class Sum>
struct Hierarchy {
  BigArray<Vertex> vertex_at;
  BigArray<Rank> rank_of;
  Rank core_start = 0;
  bool symmetric = false;  // every link goes both ways, so `entering` is left empty
  Links<Sum> leaving;
  Links<Sum> entering;

  [[nodiscard]] std::size_t vertex_count() const { return vertex_at.size(); }
  [[nodiscard]] const Links<Sum>& forward() const { return leaving; }
  [[nodiscard]] const Links<Sum>& backward() const { return symmetric ? leaving : entering; }

  // Searches of the hierarchy do not check their sums. A label is a sum of different links, and no
  // search adds more than two labels, so it is usable if all the links together are light enough.
  [[nodiscard]] Preparation survey() const {
    Sum total = 0;
    bool fits = true;
    const auto count_shortcuts = [&](const Links<Sum>& links, std::size_t from, std::size_t to) {
      std::size_t shortcuts = 0;
      for (std::size_t i = links.first[from]; i < links.first[to]; ++i) {
        fits &= checked_add(total, links.all[i].weight, total);
        shortcuts += links.all[i].middle != kNoVertex;
      }
      return shortcuts;
    };
    const std::size_t rising = count_shortcuts(leaving, 0, core_start);
    const std::size_t falling = symmetric ? rising : count_shortcuts(entering, 0, core_start);
    const std::size_t in_core = count_shortcuts(leaving, core_start, vertex_count());
    if (!symmetric) count_shortcuts(entering, core_start, vertex_count());  // for their weight
    return {rising + falling + in_core, vertex_count() - core_start,
            fits && total < kNoLimit<Sum> / 4};
  }
};

}  // namespace voraz::paths
