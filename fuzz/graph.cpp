// Any bytes either are refused with voraz::Error or give a graph on which the searches agree.
#include <cstdlib>
#include <string>

#include "voraz/graph_file.hpp"

namespace {

using namespace voraz;

constexpr std::size_t kLargestSearched = 1 << 12;

void require(bool condition) {
  if (!condition) std::abort();
}

template <class Weight>
void compare_searches(const Graph<Weight>& graph) {
  if (graph.vertex_count() == 0 || graph.vertex_count() > kLargestSearched) return;
  Dijkstra textbook(graph);
  Dijkstra fast(graph);
  textbook.run_textbook(0);
  fast.run(0);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    require(fast.distance(v) == textbook.distance(v));
  }
  const auto last = static_cast<Vertex>(graph.vertex_count() - 1);
  const Route<Weight> route = PairSearch(graph).run(0, last);
  require(route.path.empty() == fast.path(last).empty());
  if constexpr (std::is_integral_v<Weight>) require(route.distance == fast.distance(last));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  // The length picks the options, so that ordinary files serve as seeds.
  GraphOptions forced;
  forced.format = static_cast<GraphFormat>(size % 5);
  forced.undirected = size % 2 == 1;
  forced.unweighted = size % 7 == 0;
  for (const GraphOptions& options : {GraphOptions{}, forced}) {
    try {
      const GraphFile file = parse_graph(bytes, options);
      if (file.names.size() > 0) require(file.names.find(file.names.name(0)) == 0U);
      std::visit([](const auto& graph) { compare_searches(graph); }, file.graph);
      parse_pairs(bytes, file.names);
    } catch (const Error&) {
      // A refusal is a right answer.
    }
  }
  return 0;
}
