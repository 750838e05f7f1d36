#include "paths/dot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "paths/rows.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

constexpr std::string_view kMarked = R"(, color="#c0392b", fontcolor="#c0392b", penwidth=2.5)";

void append_vertices(std::string& out, const VertexNames& names, const Marks& marks) {
  std::vector<std::string_view> distances(names.size());
  for (const auto& [vertex, distance] : marks.distances) distances[vertex] = distance;
  std::vector<bool> is_end(names.size());
  for (const Vertex end : marks.ends) is_end[end] = true;
  for (Vertex v = 0; v < names.size(); ++v) {
    std::string label = visible(names.name(v));
    if (!distances[v].empty()) label.append("\nd = ").append(distances[v]);
    out += fmt::format("  v{} [label={}{}{}];\n", v, dot_string(label),
                       distances[v].empty() ? "" : kMarked, is_end[v] ? ", peripheries=2" : "");
  }
}

template <class Weight>
std::string draw(const Graph<Weight>& graph, const NamedGraph& file, const Marks& marks) {
  const bool directed = graph.direction() == Direction::directed;
  std::string out = directed ? "digraph" : "graph";
  out += " paths {\n  rankdir=LR;\n  edge [color=gray50];\n";
  append_vertices(out, file.names, marks);

  std::set<std::pair<Vertex, Vertex>> unmarked;
  for (const auto& [tail, head] : marks.arcs) {
    unmarked.insert(directed || tail < head ? std::pair(tail, head) : std::pair(head, tail));
  }
  std::vector<Arc<Weight>> arcs = graph.arcs();
  std::sort(arcs.begin(), arcs.end(), [](const Arc<Weight>& a, const Arc<Weight>& b) {
    return std::tie(a.tail, a.head, a.weight) < std::tie(b.tail, b.head, b.weight);
  });
  for (const auto& [tail, head, weight] : arcs) {
    if (!directed && tail > head) continue;
    const std::string label =
        file.weighted ? format_distance(std::optional<Distance<Weight>>(weight), PathsStyle::table)
                      : "";
    out += fmt::format("  v{} {} v{} [label=\"{}\"{}];\n", tail, directed ? "->" : "--", head,
                       label, unmarked.erase({tail, head}) > 0 ? kMarked : "");
  }
  return out + "}\n";
}

}  // namespace

std::string to_dot(const NamedGraph& graph, const Marks& marks) {
  return std::visit([&](const auto& router) { return draw(router.graph(), graph, marks); },
                    graph.router);
}

}  // namespace voraz::cli
