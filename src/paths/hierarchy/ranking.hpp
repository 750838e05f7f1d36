// Any order in which every link rises will do for ranks, so they are chosen for the cache. The top
// of the hierarchy, which every query visits, stays together in its order of contraction. The rest
// is numbered depth first from there, which puts each vertex next to those just below it.
#pragma once

#include <numeric>

#include "paths/hierarchy/remainder.hpp"

namespace voraz::paths {

// `order` has the contracted vertices, and then those of the core. Returns the vertex of each rank.
template <class Sum>
BigArray<Vertex> rank_for_locality(Remainder<Sum>& graph, std::span<const Vertex> order,
                                   std::size_t core_start) {
  constexpr std::size_t kTopShare = 64;
  const std::size_t top_start = core_start - core_start / kTopShare;
  const auto for_each_link = [&](const auto& visit) {
    for (const Vertex lower : order.first(top_start)) {
      graph.for_each_list(lower, [&](const Neighbours<Sum>& links) {
        for (const Neighbour<Sum>& upper : links) visit(lower, upper.vertex);
      });
    }
  };
  // The vertices just below v are below[next[v]] up to below[end[v]].
  std::vector<std::size_t> end(order.size());
  for_each_link([&](Vertex, Vertex upper) { ++end[upper]; });
  std::partial_sum(end.begin(), end.end(), end.begin());
  std::vector<std::size_t> next = end;
  std::vector<Vertex> below(end.empty() ? 0 : end.back());
  for_each_link([&](Vertex lower, Vertex upper) { below[--next[upper]] = lower; });

  BigArray<Vertex> ranked(order.size());
  std::size_t count = 0;
  std::vector<bool> seen(order.size());
  std::vector<Vertex> path;
  for (std::size_t root = order.size(); root-- > 0;) {
    if (seen[order[root]]) continue;
    for (path = {order[root]}; !path.empty();) {
      const Vertex vertex = path.back();
      if (next[vertex] < end[vertex]) {
        const Vertex lower = below[next[vertex]++];
        if (!seen[lower]) path.push_back(lower);
        seen[lower] = true;
      } else {
        path.pop_back();
        ranked[path.empty() && root >= top_start ? root : count++] = vertex;
      }
    }
  }
  return ranked;
}

}  // namespace voraz::paths
