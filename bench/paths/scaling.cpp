// Threads, loading and memory.
#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "paths/families.hpp"
#include "paths/peak_memory.hpp"
#include "paths/sections.hpp"
#include "race.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::bench {
namespace {

using test::Network;

// `row` is a format for the tail, the head and the weight.
std::string edge_list(const Network& network, std::string_view row) {
  std::string text;
  for (const auto& arc : network.arcs) {
    text += fmt::format(fmt::runtime(row), arc.tail, arc.head, arc.weight);
  }
  return text;
}

std::size_t arc_count(const GraphFile& file) {
  return std::visit([](const auto& graph) { return graph.arc_count(); }, file.graph);
}

void loading_row(std::string_view name, const Network& network, std::string_view row) {
  constexpr int kRounds = 3;
  const std::size_t arcs = Graph<std::uint32_t>(network.vertex_count, network.arcs).arc_count();
  std::vector<std::string> copies(kRounds, edge_list(network, row));
  const double megabytes = static_cast<double>(copies.back().size()) / 1e6;
  std::size_t loaded = 0;
  const auto load = [&] {
    loaded = arc_count(parse_graph(std::move(copies.back())));
    copies.pop_back();
  };
  const double seconds = race({{load, [&] { return loaded == arcs; }}}, kRounds)[0];
  fmt::print("| {} | {:.0f} | {:.0f} | 100 |\n", name, megabytes, megabytes / seconds);
}

}  // namespace

void race_threads(Vertex shrink) {
  const Network network = test::grid("", 80 / shrink, 80 / shrink, test::uniform(1000));
  const Graph<std::uint32_t> graph(network.vertex_count, network.arcs);
  std::vector<Vertex> sources(network.vertex_count);
  std::iota(sources.begin(), sources.end(), 0);
  const auto row_sum = [&](const Dijkstra<std::uint32_t>& tree) {
    std::vector<std::uint64_t> row(sources.size());
    tree.copy_distances(row, 0);
    return std::accumulate(row.begin(), row.end(), std::uint64_t{0});
  };

  std::vector<std::uint64_t> expected;
  Dijkstra textbook(graph);
  for (const Vertex source : sources) {
    textbook.run_textbook(source);
    expected.push_back(row_sum(textbook));
  }
  std::vector<std::uint64_t> sums;
  const auto visit = [&](std::size_t, const Dijkstra<std::uint32_t>& tree) {
    return [&sums, sum = row_sum(tree)] { sums.push_back(sum); };
  };
  const auto rival = [&](unsigned threads) {
    return Rival{[&, threads] { search_sources(graph, sources, visit, threads); },
                 [&] { return std::exchange(sums, {}) == expected; }};
  };
  const std::vector<double> seconds = race({rival(1), rival(2)}, 5);
  fmt::print(
      "\n### All pairs\n\n| Graph | One thread, s | Two threads, s | Speed-up | Target |\n"
      "|---|--:|--:|--:|--:|\n| Grid of {} vertices | {:.3f} | {:.3f} | {:.2f}x | 1.7x |\n",
      sources.size(), seconds[0], seconds[1], seconds[0] / seconds[1]);
}

void race_loading(Vertex shrink) {
  fmt::print(
      "\n### Loading, from text in memory to a graph ready to search\n\n"
      "| Random edge list | MB | MB/s | Target |\n|---|--:|--:|--:|\n");
  const Network network =
      test::random_network("", 500'000 / shrink / shrink, 6, test::uniform(10'000));
  loading_row("CSV, numbers for names", network, "{},{},{}\n");
  loading_row("CSV, long names, decimal weights", network, "station-{},station-{},{}.25\n");
  loading_row("SNAP, unweighted", network, "{}\t{}\n");
  loading_row("DIMACS", network, "a {} {} {}\n");
}

void measure_memory(Vertex shrink) {
  fmt::print(
      "\n### Peak memory to load an edge list and search it, text included\n\n"
      "| Vertices | Arcs | MB | Bytes per arc |\n|--:|--:|--:|--:|\n");
  for (const Vertex size : {100'000 / shrink / shrink, 1'000'000 / shrink / shrink}) {
    const Network network = test::random_network("", size, 8, test::uniform(10'000));
    const std::string text = edge_list(network, "{},{},{}\n");
    const double bytes = peak_bytes([&] {
      std::visit([](const auto& graph) { Dijkstra(graph).run(0); }, parse_graph(text).graph);
    });
    fmt::print("| {} | {} | {:.1f} | {:.1f} |\n", size, network.arcs.size(), bytes / 1e6,
               bytes / static_cast<double>(network.arcs.size()));
  }
}

}  // namespace voraz::bench
