#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <memory>

#include "paths/peers.hpp"

namespace voraz::bench {
namespace {

struct Edge {
  std::uint32_t weight;
};

using Csr = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Edge,
                                               boost::no_property, Vertex, std::uint32_t>;

struct State {
  Csr graph;
  std::vector<std::uint32_t> distances;
  std::vector<Vertex> predecessors;
};

template <class Search>
Searcher searcher(const char* name, const std::shared_ptr<State>& state, Search search) {
  return {name,
          [state, search](Vertex source) {
            const auto index = get(boost::vertex_index, state->graph);
            search(
                state->graph, source,
                boost::weight_map(get(&Edge::weight, state->graph))
                    .distance_map(boost::make_iterator_property_map(state->distances.data(), index))
                    .predecessor_map(
                        boost::make_iterator_property_map(state->predecessors.data(), index)));
          },
          [state](Vertex vertex) -> std::optional<std::uint64_t> {
            if (state->distances[vertex] == UINT32_MAX) return std::nullopt;
            return state->distances[vertex];
          }};
}

}  // namespace

std::vector<Searcher> boost_searchers(const test::Network& network) {
  std::vector<std::pair<Vertex, Vertex>> ends;
  std::vector<Edge> edges;
  for (const auto& arc : network.arcs) {
    ends.emplace_back(arc.tail, arc.head);
    edges.push_back({arc.weight});
  }
  const auto state = std::make_shared<State>();
  state->graph =
      Csr(boost::edges_are_sorted, ends.begin(), ends.end(), edges.begin(), network.vertex_count);
  state->distances.resize(network.vertex_count);
  state->predecessors.resize(network.vertex_count);
  return {searcher("colour map", state,
                   [](const auto&... arguments) { boost::dijkstra_shortest_paths(arguments...); }),
          searcher("no colour map", state, [](const auto&... arguments) {
            boost::dijkstra_shortest_paths_no_color_map(arguments...);
          })};
}

}  // namespace voraz::bench
