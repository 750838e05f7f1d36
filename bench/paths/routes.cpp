// Pairs and tables, with and without preparation, in units of one full tree on the same graph.
// Every answer is compared with such trees.
#include <fmt/core.h>

#include <utility>

#include "paths/families.hpp"
#include "paths/peak_memory.hpp"
#include "paths/sections.hpp"
#include "race.hpp"
#include "support/data.hpp"
#include "voraz/detail/file.hpp"
#include "voraz/named_graph.hpp"

namespace voraz::bench {
namespace {

using Weight = std::uint32_t;
using Distances = std::vector<std::optional<std::uint64_t>>;

constexpr int kRounds = 3;
constexpr std::size_t kTableSide = 1000;

// Random sources and targets. The first few sources have a tree each, and so a known row.
struct Questions {
  Questions(const Graph<Weight>& graph, std::size_t known_rows) {
    test::Random random(kTableSide);
    const auto size = static_cast<Vertex>(graph.vertex_count());
    Dijkstra search(graph);
    while (sources.size() < kTableSide) {
      const Vertex source = test::below(random, size);
      sources.push_back(source);
      targets.push_back(test::below(random, size));
    }
    for (std::size_t row = 0; row < known_rows; ++row) {
      search.run(sources[row]);
      for (const Vertex target : targets) known.push_back(search.distance(target));
    }
  }

  [[nodiscard]] std::size_t known_rows() const { return known.size() / kTableSide; }

  // Pair i has a target of its own, and the known sources in turn.
  [[nodiscard]] VertexPair pair(std::size_t i) const {
    return {sources[i % known_rows()], targets[i]};
  }
  [[nodiscard]] bool are_right(const Distances& answers) const {
    for (std::size_t i = 0; i < answers.size(); ++i) {
      if (answers[i] != known[i % known_rows() * kTableSide + i]) return false;
    }
    return !answers.empty();
  }

  std::vector<Vertex> sources;
  std::vector<Vertex> targets;
  Distances known;
};

template <class Answer>
Rival pairs_rival(const Questions& questions, std::size_t count, Answer answer) {
  const auto answers = std::make_shared<Distances>(count);
  return {[=, &questions] {
            for (std::size_t i = 0; i < count; ++i) (*answers)[i] = answer(questions.pair(i));
          },
          [=, &questions] { return questions.are_right(*answers); }};
}

Rival table_rival(const Questions& questions, const Router<Weight>& router) {
  const auto cells = std::make_shared<Distances>(kTableSide * kTableSide);
  const auto keep = [cells](std::size_t row, auto distances) {
    std::copy(distances.begin(), distances.end(), cells->begin() + row * kTableSide);
    return InOrder();
  };
  return {
      [&, keep] { router.distances(questions.sources, questions.targets, keep, {.threads = 1}); },
      [&, cells] {
        return std::equal(questions.known.begin(), questions.known.end(), cells->begin());
      }};
}

struct Prepared {
  Router<Weight> router;
  double seconds = 0;
  double peak_bytes = 0;
};

Prepared prepare(const Graph<Weight>& graph) {
  Prepared prepared{Router(graph)};
  const auto run = [&] { prepared.router = prepared.router.prepare({.threads = 2}); };
  const auto is_prepared = [&] { return prepared.router.preparation().has_value(); };
  prepared.peak_bytes = peak_bytes([&] { prepared.seconds = race({{run, is_prepared}}, 1)[0]; });
  return prepared;
}

std::string to_file(const Router<Weight>& router, const VertexNames& names) {
  std::string bytes;
  write_prepared({router, names}, [&](std::span<const std::byte> piece) {
    bytes.append(reinterpret_cast<const char*>(piece.data()), piece.size());
  });
  return bytes;
}

// Seconds for a tree, and then for a pair: unprepared, as a distance, and as a route.
std::vector<double> race_pairs(const Questions& questions, const Router<Weight>& ready,
                               std::size_t plain_pairs) {
  Dijkstra tree(ready.graph());
  const Router plain(ready.graph());
  const auto by_tree = [&](VertexPair pair) {
    tree.run(pair.source);
    return tree.distance(pair.target);
  };
  const auto by_route = [](const Router<Weight>& router) {
    return [&router](VertexPair pair) { return router.route(pair.source, pair.target).distance; };
  };
  const auto by_distance = [&](VertexPair pair) {
    return ready.distance(pair.source, pair.target);
  };
  const std::size_t trees = std::max<std::size_t>(plain_pairs / 5, 1);
  const std::size_t ready_pairs = std::min(10 * plain_pairs, kTableSide);
  const std::vector<double> seconds = race(
      {pairs_rival(questions, trees, by_tree), pairs_rival(questions, plain_pairs, by_route(plain)),
       pairs_rival(questions, ready_pairs, by_distance),
       pairs_rival(questions, ready_pairs, by_route(ready))},
      kRounds);
  const auto each = [&](std::size_t i, std::size_t count) {
    return seconds[i] / static_cast<double>(count);
  };
  return {each(0, trees), each(1, plain_pairs), each(2, ready_pairs), each(3, ready_pairs)};
}

void print_heading(std::string_view title) {
  fmt::print(
      "\n### {}, in full trees\n\n"
      "| Graph | Vertices | Tree, ms | Unprepared pair | Prepare, two threads | Distance | Route | "
      "1000 x 1000 table | Peak to prepare, MB | File, MB | Opening over parsing |\n"
      "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n",
      title);
}

// `text` is the graph's file, unzipped or not as it comes.
void roads_row(std::string_view name, const std::string& text, std::size_t plain_pairs) {
  const GraphFile file = parse_graph(text);
  const auto& graph = std::get<Graph<Weight>>(file.graph);
  const Prepared ready = prepare(graph);
  const Questions questions(graph, plain_pairs);
  const std::vector<double> pair = race_pairs(questions, ready.router, plain_pairs);
  const double table = race({table_rival(questions, ready.router)}, kRounds)[0];

  const std::string prepared = to_file(ready.router, file.names);
  std::size_t opened = 0;
  const auto read_at = [&](std::uint64_t offset, std::span<std::byte> buffer) {
    prepared.copy(reinterpret_cast<char*>(buffer.data()), buffer.size(), offset);
  };
  const auto is_whole = [&] { return std::exchange(opened, 0) == graph.vertex_count(); };
  const std::vector<double> loading =
      race({{[&] { opened = open_prepared(prepared.size(), read_at).names.size(); }, is_whole},
            {[&] { opened = parse_graph(text).names.size(); }, is_whole}},
           kRounds);

  const double tree = pair[0];
  fmt::print(
      "| {} | {} | {:.2f} | {:.2f} | {:.0f} | 1/{:.0f} | 1/{:.0f} | {:.1f} | {:.0f} | {:.1f} | "
      "{:.2f} |\n",
      name, graph.vertex_count(), tree * 1e3, pair[1] / tree, ready.seconds / tree, tree / pair[2],
      tree / pair[3], table / tree, ready.peak_bytes / 1e6,
      static_cast<double>(prepared.size()) / 1e6, loading[0] / loading[1]);
}

std::string as_dimacs(const test::Network& network) {
  std::string text = fmt::format("p sp {} {}\n", network.vertex_count, network.arcs.size());
  for (const auto& [tail, head, weight] : network.arcs) {
    text += fmt::format("a {} {} {}\n", tail + 1, head + 1, weight);
  }
  return text;
}

}  // namespace

void race_routes(Vertex shrink) {
  print_heading("Routes on real roads");
  const auto row = [](std::string_view name, const std::filesystem::path& path) {
    if (std::filesystem::exists(path)) return roads_row(name, file::read_all(path), 150);
    fmt::print("| {} (skipped: the file is absent) |\n", name);
  };
  row("Coquimbo roads", kCoquimbo);
  if (shrink > 1) return;
  row("New York roads", test::data_folder() / "graphs/USA-road-d.NY.reassembled.gr.gz");
  fmt::print("| Targets for New York | | | 0.4 | 600 | 1/300 | 1/150 | 30 | | | |\n");
  row("Bremen roads", test::data_folder() / "graphs/bremen_time.gr");
}

void race_large_routes(Vertex shrink) {
  print_heading("Routes on a generated network of ten times New York's size");
  roads_row("Road-like", as_dimacs(test::road_like(1626 / shrink)), 15);
}

void race_cores(Vertex shrink) {
  fmt::print(
      "\n### Preparing graphs that have little hierarchy, on two threads\n\n"
      "| Graph | Vertices | Arcs | Left in the core | Shortcuts | Seconds | Peak MB | "
      "Speed-up of a route |\n|---|--:|--:|--:|--:|--:|--:|--:|\n");
  const Vertex side = 200 / shrink;
  for (const test::Network& network :
       {test::random_network("Random", side * side, 8, test::uniform(1000)),
        test::scale_free("Scale-free", side * side, test::uniform(1000)),
        test::random_network("Dense", 10 * side, side / 2, test::uniform(1000)),
        test::grid("Grid", side, side, test::uniform(1000))}) {
    const Graph<Weight> graph(network.vertex_count, network.arcs);
    const Prepared ready = prepare(graph);
    const std::vector<double> pair = race_pairs(Questions(graph, 50), ready.router, 50);
    const Preparation made = ready.router.preparation().value_or(Preparation());
    fmt::print("| {} | {} | {} | {} | {} | {:.1f} | {:.0f} | {:.1f}x |\n", network.name,
               graph.vertex_count(), graph.arc_count(), made.core_vertices, made.shortcuts,
               ready.seconds, ready.peak_bytes / 1e6, pair[1] / pair[3]);
  }
}

}  // namespace voraz::bench
