// The part of a graph that has not been contracted yet, with the shortcuts made so far.
#pragma once

#include <tuple>
#include <vector>

#include "paths/labels.hpp"

namespace voraz::paths {

template <class Sum>
struct Neighbour {
  Sum weight;
  Vertex vertex;
  Vertex middle;       // kNoVertex for an arc of the graph
  std::uint32_t hops;  // the arcs that it stands for
  bool is_new = true;  // since the cost of the list's owner was last estimated
};

template <class Sum>
using Neighbours = std::vector<Neighbour<Sum>>;

// Sorts by vertex, and keeps the cheapest way to each. Both ends of an arc make the same choice.
template <class Sum>
void keep_cheapest(Neighbours<Sum>& neighbours) {
  std::sort(neighbours.begin(), neighbours.end(), [](const auto& a, const auto& b) {
    return std::tie(a.vertex, a.weight, a.hops, a.middle) <
           std::tie(b.vertex, b.weight, b.hops, b.middle);
  });
  const auto same_vertex = [](const auto& a, const auto& b) { return a.vertex == b.vertex; };
  neighbours.erase(std::unique(neighbours.begin(), neighbours.end(), same_vertex),
                   neighbours.end());
}

// Null if the vertex is not in the sorted list.
template <class Sum>
const Neighbour<Sum>* find(const Neighbours<Sum>& neighbours, Vertex vertex) {
  const auto found = std::ranges::lower_bound(neighbours, vertex, {}, &Neighbour<Sum>::vertex);
  return found != neighbours.end() && found->vertex == vertex ? &*found : nullptr;
}

enum class Stage : std::uint8_t { waiting, chosen, contracted };

template <class Sum>
struct Remainder {
  std::vector<Neighbours<Sum>> successors;
  std::vector<Neighbours<Sum>> predecessors;  // empty if every arc goes both ways at one weight
  std::vector<Stage> stage;

  [[nodiscard]] bool symmetric() const { return predecessors.empty(); }

  [[nodiscard]] const Neighbours<Sum>& before(Vertex vertex) const {
    return (symmetric() ? successors : predecessors)[vertex];
  }

  // Calls visit(neighbours) for the vertex's one or two lists.
  template <class Visit>
  void for_each_list(Vertex vertex, const Visit& visit) {
    visit(successors[vertex]);
    if (!symmetric()) visit(predecessors[vertex]);
  }
};

}  // namespace voraz::paths
