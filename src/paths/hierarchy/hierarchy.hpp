// A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008). The vertices are
// ranked, and shortcuts are added until every pair has a shortest path that first only rises in
// rank and then only falls. A search from each end then need only climb, and sees little.
//
// The highest ranks may form a core, which was not contracted. A path may wander within it.
#pragma once

#include <algorithm>

#include "paths/labels.hpp"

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
  // search adds more than two labels, so they are safe if this holds.
  [[nodiscard]] bool sums_fit() const {
    double total = 0;
    for (const Links<Sum>* links : {&leaving, &entering}) {
      for (const Link<Sum>& link : links->all.span()) total += static_cast<double>(link.weight);
    }
    return total < static_cast<double>(kNoLimit<Sum>) / 4;
  }
};

}  // namespace voraz::paths
