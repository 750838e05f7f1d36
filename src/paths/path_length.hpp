// Sums of doubles depend on their order. A search that adds a path up from both ends, or from
// shortcuts, therefore looks a little past its limit, and then measures its path from the source,
// as a one-way search would. Neither step changes anything for integers.
#pragma once

#include "paths/adjacency.hpp"
#include "paths/labels.hpp"

namespace voraz::paths {

template <class Sum>
std::optional<Sum> with_slack(std::optional<Sum> within) {
  if constexpr (std::is_floating_point_v<Sum>) {
    if (within) *within *= 1 + 0x1p-20;  // more than kMaxVertices additions can lose
  }
  return within;
}

template <class Weight>
Route<Weight> measured_from_source(const Adjacency<Weight>& graph, Route<Weight> route,
                                   Within<Weight> within) {
  if constexpr (std::is_floating_point_v<Weight>) {
    if (!route.distance) return route;
    double total = 0;
    for (std::size_t i = 1; i < route.path.size(); ++i) {
      double cheapest = std::numeric_limits<double>::infinity();
      for (const OutArc<double>& arc : graph.leaving(route.path[i - 1])) {
        if (arc.head == route.path[i]) cheapest = std::min(cheapest, arc.weight);
      }
      if (!checked_add(total, cheapest, total)) throw overflow_error<double>();
    }
    if (within && total > *within) return {};
    route.distance = total;
  }
  return route;
}

}  // namespace voraz::paths
