#pragma once

#include <string>
#include <utility>
#include <vector>

#include "voraz/named_graph.hpp"

namespace voraz::cli {

// What to pick out in a drawing.
struct Marks {
  std::vector<Vertex> ends;
  std::vector<std::pair<Vertex, Vertex>> arcs;            // tail and head
  std::vector<std::pair<Vertex, std::string>> distances;  // shown under the names
};

// The whole graph, for Graphviz. Of parallel arcs, the cheapest is the one marked.
std::string to_dot(const NamedGraph& graph, const Marks& marks);

}  // namespace voraz::cli
