// Full trees on one thread. In each round all rivals have the same source, and every
// distance is compared with the textbook search.
#include <fmt/core.h>

#include <memory>

#include "paths/peers.hpp"
#include "paths/sections.hpp"
#include "race.hpp"
#include "support/data.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::bench {
namespace {

using test::Network;
using IntegerGraph = Graph<std::uint32_t>;

struct Tree {
  Vertex source = 0;
  std::vector<std::uint64_t> distances;
};

constexpr std::uint64_t kUnreachable = UINT64_MAX;

Tree find_tree(const IntegerGraph& graph, Vertex source) {
  Tree tree{source, std::vector<std::uint64_t>(graph.vertex_count())};
  Dijkstra search(graph);
  search.run_textbook(source);
  search.copy_distances(tree.distances, kUnreachable);
  return tree;
}

// Seeded sources that reach at least half of the graph.
std::vector<Tree> choose_trees(const IntegerGraph& graph, std::size_t count) {
  const auto size = static_cast<Vertex>(graph.vertex_count());
  test::Random random(count);
  std::vector<Tree> trees;
  while (trees.size() < count) {
    Tree tree = find_tree(graph, test::below(random, size));
    const auto missed = std::count(tree.distances.begin(), tree.distances.end(), kUnreachable);
    if (missed <= size / 2) trees.push_back(std::move(tree));
  }
  return trees;
}

std::vector<double> race_trees(const std::vector<Searcher>& searchers,
                               std::span<const Tree> trees) {
  std::vector<Rival> rivals;
  for (const Searcher& searcher : searchers) {
    const auto round = std::make_shared<std::size_t>(0);
    const auto is_right = [&searcher, trees, round] {
      const std::vector<std::uint64_t>& expected = trees[(*round)++].distances;
      for (Vertex v = 0; v < expected.size(); ++v) {
        if (searcher.distance(v).value_or(kUnreachable) != expected[v]) return false;
      }
      return true;
    };
    rivals.push_back({[&searcher, trees, round] { searcher.run(trees[*round].source); }, is_right});
  }
  return race(rivals, static_cast<int>(trees.size()));
}

// The winner of a heat among a peer's variants.
Searcher fastest(const std::vector<Searcher>& variants, std::span<const Tree> trees) {
  const std::vector<double> seconds = race_trees(variants, trees.first(trees.size() / 4 + 2));
  return variants[std::min_element(seconds.begin(), seconds.end()) - seconds.begin()];
}

Searcher ours(const IntegerGraph& graph, bool textbook) {
  const auto search = std::make_shared<Dijkstra<std::uint32_t>>(graph);
  return {"Voraz",
          [=](Vertex source) { textbook ? search->run_textbook(source) : search->run(source); },
          [=](Vertex vertex) { return search->distance(vertex); }};
}

void peers_row(Network network, double target, std::size_t rounds) {
  const IntegerGraph graph(network.vertex_count, network.arcs);
  network.arcs = graph.arcs();  // sorted, and without loops for the peers too
  const std::vector<Tree> trees = choose_trees(graph, rounds);
  std::uint64_t farthest = 0;
  for (const std::uint64_t distance : trees.front().distances) {
    if (distance != kUnreachable) farthest = std::max(farthest, distance);
  }
  const std::vector<Searcher> finalists = {ours(graph, false),
                                           fastest(boost_searchers(network), trees),
                                           fastest(lemon_searchers(network, farthest), trees)};
  const std::vector<double> seconds = race_trees(finalists, trees);
  fmt::print("| {} | {} | {} | {:.2f} | {:.2f} ({}) | {:.2f} ({}) | {:.2f}x | {}x |\n",
             network.name, graph.vertex_count(), graph.arc_count(), seconds[0] * 1e3,
             seconds[1] * 1e3, finalists[1].name, seconds[2] * 1e3, finalists[2].name,
             std::min(seconds[1], seconds[2]) / seconds[0], target);
}

void roads_row(const std::string& name, const std::filesystem::path& path, double target,
               std::size_t rounds) {
  if (!std::filesystem::exists(path)) {
    fmt::print("| {} (skipped: the file is absent) | | | | | | | {}x |\n", name, target);
    return;
  }
  const auto graph = std::get<IntegerGraph>(read_graph(path).graph);
  peers_row({name, static_cast<Vertex>(graph.vertex_count()), graph.arcs()}, target, rounds);
}

}  // namespace

void race_peers(Vertex shrink) {
  using test::uniform;
  fmt::print(
      "\n### Shortest-path trees against Boost.Graph and LEMON\n\n"
      "| Graph | Vertices | Arcs | Voraz, ms | Boost.Graph, ms | LEMON, ms | Over the faster | "
      "Target |\n|---|--:|--:|--:|--:|--:|--:|--:|\n");
  const std::filesystem::path graphs = test::data_folder() / "graphs";
  roads_row("Coquimbo roads", kCoquimbo, 1.5, 101);
  if (shrink == 1) {
    roads_row("New York roads", graphs / "USA-road-d.NY.reassembled.gr.gz", 2.3, 21);
    roads_row("Bremen roads", graphs / "bremen_time.gr", 2.3, 61);
  }
  roads_row("Rome roads", graphs / "rome99.gr", 1.5, 101);
  roads_row("Air routes", graphs / "air-routes-named.csv", 1.5, 101);
  roads_row("Gnutella, unweighted", graphs / "p2p-Gnutella04.txt", 1.5, 61);
  const Vertex side = 1000 / shrink;
  peers_row(test::random_network("Random", side * side, 8, uniform(1'000'000)), 4, 5);
  peers_row(test::grid("Grid", side, side, uniform(1000)), 1.5, 7);
  peers_row(test::grid("Grid, unit weights", side, side, uniform(1)), 1.5, 7);
  peers_row(test::scale_free("Scale-free", side * side / 5, uniform(1000)), 1.5, 7);
  peers_row(test::random_network("Dense", 4 * side, side / 2, uniform(1'000'000)), 1.5, 11);
}

void race_hostile(Vertex shrink) {
  fmt::print(
      "\n### Hostile graphs: the default search against our heap\n\n"
      "| Graph | Default, ms | Heap, ms | Speed-up |\n|---|--:|--:|--:|\n");
  for (const Network& network : test::hostile_networks(500 / shrink)) {
    const IntegerGraph graph(network.vertex_count, network.arcs);
    const std::vector<double> seconds =
        race_trees({ours(graph, false), ours(graph, true)}, std::vector(5, find_tree(graph, 0)));
    fmt::print("| {} | {:.2f} | {:.2f} | {:.2f}x |\n", network.name, seconds[0] * 1e3,
               seconds[1] * 1e3, seconds[1] / seconds[0]);
  }
}

}  // namespace voraz::bench
