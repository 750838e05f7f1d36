#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "paths/families.hpp"
#include "paths/refusal.hpp"

namespace voraz::test {
namespace {

constexpr std::uint64_t kMax = UINT64_MAX;
using Path = std::vector<Vertex>;

template <class Weight>
using Distances = std::vector<std::optional<Distance<Weight>>>;

template <class Weight>
Graph<Weight> make(std::size_t size, const std::vector<Arc<Weight>>& arcs) {
  return {size, arcs};
}

template <class Weight>
Distances<Weight> bellman_ford(std::size_t size, const std::vector<Arc<Weight>>& arcs,
                               Vertex source) {
  Distances<Weight> best(size);
  best[source] = 0;
  for (bool changed = true; std::exchange(changed, false);) {
    for (const auto& [tail, head, weight] : arcs) {
      if (best[tail] && (!best[head] || *best[tail] + weight < *best[head])) {
        best[head] = *best[tail] + weight;
        changed = true;
      }
    }
  }
  return best;
}

template <class Weight>
class Checker {
 public:
  explicit Checker(const std::vector<Arc<Weight>>& arcs) {
    for (const auto& [tail, head, weight] : arcs) {
      Weight& least = cheapest_.try_emplace({tail, head}, weight).first->second;
      least = std::min(least, weight);
    }
  }

  [[nodiscard]] std::optional<Distance<Weight>> length(const Path& path, VertexPair ends) const {
    if (path.empty()) return std::nullopt;
    EXPECT_EQ(path.front(), ends.source);
    EXPECT_EQ(path.back(), ends.target);
    Distance<Weight> total = 0;
    for (std::size_t i = 1; i < path.size(); ++i) total += cheapest_.at({path[i - 1], path[i]});
    return total;
  }

 private:
  std::map<std::pair<Vertex, Vertex>, Weight> cheapest_;
};

template <class Weight>
void compare_with_bellman_ford(const Network& network, Weight scale) {
  SCOPED_TRACE(network.name);
  std::vector<Arc<Weight>> arcs;
  arcs.reserve(network.arcs.size());
  for (const auto& arc : network.arcs) {
    arcs.push_back({arc.tail, arc.head, static_cast<Weight>(arc.weight) * scale});
  }
  const Vertex size = network.vertex_count;
  const Checker checker(arcs);
  const Graph<Weight> graph(size, arcs);
  Dijkstra fast(graph);
  Dijkstra textbook(graph);
  PairSearch pairs(graph);
  for (const Vertex source : {0U, size / 2, size - 1}) {
    const Distances<Weight> expected = bellman_ford(size, arcs, source);
    fast.run(source);
    textbook.run_textbook(source);
    for (Vertex v = 0; v < size; ++v) {
      ASSERT_EQ(fast.distance(v), expected[v]) << source << " to " << v;
      ASSERT_EQ(textbook.distance(v), expected[v]);
    }
    for (Vertex v = 0; v < size; v += size / 8 + 1) {
      ASSERT_EQ(checker.length(fast.path(v), {source, v}), expected[v]);
      ASSERT_EQ(checker.length(textbook.path(v), {source, v}), expected[v]);
      const Route<Weight> route = pairs.run(source, v);
      ASSERT_EQ(checker.length(route.path, {source, v}), route.distance);
      if constexpr (std::is_integral_v<Weight>) {
        ASSERT_EQ(route.distance, expected[v]);
      } else {
        ASSERT_NEAR(route.distance.value_or(-1), expected[v].value_or(-1),
                    expected[v].value_or(0) * 1e-12);
      }
    }
  }
}

void compare_in_every_type(const Network& network) {
  compare_with_bellman_ford<std::uint32_t>(network, 1);
  compare_with_bellman_ford<std::uint64_t>(network, 1);
  compare_with_bellman_ford<std::uint64_t>(network, 1'000'003);
  compare_with_bellman_ford<double>(network, 0.1);
  compare_with_bellman_ford<double>(network, 1e-310);
}

TEST(Search, AgreesWithBellmanFordOnRandomGraphs) {
  const std::vector<DrawWeight> weights = {uniform(1), uniform(1000), heavy_tailed, mostly_zero};
  for (Vertex size = 1; size < 2500; size += size / 2 + 1) {
    for (const DrawWeight& weight : weights) {
      compare_in_every_type(random_network(std::to_string(size), size, 1 + size % 5, weight));
    }
  }
  compare_in_every_type(random_network("dense", 300, 33, uniform(1000)));
  compare_in_every_type(scale_free("hubs", 3000, uniform(1000)));
}

TEST(Search, AgreesWithBellmanFordOnHostileGraphs) {
  for (const Network& network : hostile_networks(45)) compare_in_every_type(network);
}

TEST(Search, ZeroWeightsAreArcsAndTheirCyclesEnd) {
  const auto graph = make<std::uint32_t>(4, {{0, 1, 0}, {1, 2, 0}, {2, 0, 0}, {1, 1, 0}});
  Dijkstra search(graph);
  EXPECT_EQ(search.distance(0), std::nullopt);
  search.run(0);
  EXPECT_EQ(search.distance(2), 0U);
  EXPECT_EQ(search.path(2), (Path{0, 1, 2}));
  EXPECT_EQ(PairSearch(graph).run(1, 0).path, (Path{1, 2, 0}));
  EXPECT_EQ(PairSearch(graph).run(3, 3).path, Path{3});

  std::vector<std::uint64_t> distances(4);
  Path predecessors(4);
  search.copy_distances(distances, 99);
  search.copy_predecessors(predecessors);
  EXPECT_EQ(distances, (std::vector<std::uint64_t>{0, 0, 0, 99}));
  EXPECT_EQ(predecessors, (Path{kNoVertex, 0, 1, kNoVertex}));
}

TEST(Search, TinyWeightsAreArcsAndInfiniteOnesAreNot) {
  Dijkstra search(make<double>(3, {{0, 1, 1e-9}, {1, 2, HUGE_VAL}}));
  search.run(0);
  EXPECT_EQ(search.distance(1), 1e-9);
  EXPECT_EQ(search.distance(2), std::nullopt);
}

TEST(Search, SumsPassThirtyTwoBits) {
  for (const std::uint32_t weight : {1'500'000'000U, 3'000'000'000U, UINT32_MAX / 3}) {
    Dijkstra search(make<std::uint32_t>(4, {{0, 1, weight}, {1, 2, weight}, {2, 3, weight}}));
    search.run(0);
    EXPECT_EQ(search.distance(3), std::uint64_t{weight} * 3);
  }
}

TEST(Search, OnlyAShortestDistanceCanOverflow) {
  const auto graph = make<std::uint64_t>(
      6, {{0, 1, kMax - 1}, {1, 2, 1}, {1, 3, kMax}, {0, 3, 5}, {4, 0, 7}, {2, 0, 9}});
  Dijkstra search(graph);
  PairSearch pairs(graph);
  search.run(0);
  EXPECT_EQ(search.distance(2), kMax);
  EXPECT_EQ(search.distance(3), 5U);
  EXPECT_EQ(pairs.run(0, 2).distance, kMax);
  EXPECT_EQ(pairs.run(4, 3).distance, 12U);
  EXPECT_EQ(pairs.run(4, 5).distance, std::nullopt);
  EXPECT_EQ(kind_thrown([&] { search.run(4); }), ErrorKind::overflow);
  EXPECT_EQ(kind_thrown([&] { pairs.run(4, 2); }), ErrorKind::overflow);
  search.run(3);
  EXPECT_EQ(search.distance(0), std::nullopt);
}

TEST(Search, DoublesCanOverflow) {
  const auto graph = make<double>(3, {{0, 1, 1e308}, {1, 2, 1e308}});
  EXPECT_EQ(kind_thrown([&] { Dijkstra(graph).run(0); }), ErrorKind::overflow);
  EXPECT_EQ(kind_thrown([&] { PairSearch(graph).run(0, 2); }), ErrorKind::overflow);
}

TEST(Search, RefusesBadArguments) {
  EXPECT_EQ(kind_thrown([] { make<double>(2, {{0, 1, -1}}); }), ErrorKind::bad_input);
  EXPECT_EQ(kind_thrown([] { make<double>(2, {{0, 1, NAN}}); }), ErrorKind::bad_input);
  EXPECT_EQ(kind_thrown([] { make<double>(2, {{0, 2, 1}}); }), ErrorKind::bad_input);
  EXPECT_EQ(kind_thrown([] { make<double>(5'000'000'000, {}); }), ErrorKind::limit);
  EXPECT_EQ(kind_thrown([] { Dijkstra(make<double>(0, {})).run(0); }), ErrorKind::not_found);
  EXPECT_EQ(kind_thrown([] { PairSearch(make<double>(2, {})).run(2, 2); }), ErrorKind::not_found);
}

TEST(Search, ReversedGraphGivesDistancesToAVertex) {
  const auto graph = make<std::uint32_t>(3, {{0, 1, 9}, {0, 1, 2}, {1, 2, 3}});
  Dijkstra search(graph.reversed());
  search.run(2);
  EXPECT_EQ(search.distance(0), 5U);
  EXPECT_EQ(search.predecessor(0), 1U);
  EXPECT_EQ(graph.reversed().reversed().arcs().front().tail, 0U);
}

TEST(Search, RebuildsAVeryLongPath) {
  const Network chain = grid("chain", 1, 1'000'000, uniform(9));
  Dijkstra search(make(chain.vertex_count, chain.arcs));
  search.run(0);
  EXPECT_EQ(search.path(chain.vertex_count - 1).size(), chain.vertex_count);
}

TEST(Search, PathsDoNotDependOnEarlierQueries) {
  const Network ties = grid("ties", 60, 60, uniform(3));
  const auto graph = make(ties.vertex_count, ties.arcs);
  Dijkstra fresh(graph);
  Dijkstra used(graph);
  used.run(77);
  used.run_textbook(5);  // also moves it to 64-bit labels
  used.run(9);
  fresh.run(9);
  for (Vertex v = 0; v < ties.vertex_count; ++v)
    ASSERT_EQ(used.predecessor(v), fresh.predecessor(v));
}

TEST(Batch, GivesTheSameResultsInOrderOnAnyNumberOfThreads) {
  const Network ties = grid("ties", 30, 30, uniform(2));
  const auto graph = make(ties.vertex_count, ties.arcs);
  Path sources(ties.vertex_count);
  std::iota(sources.begin(), sources.end(), 0);
  std::vector<VertexPair> pairs;
  for (const Vertex source : sources) pairs.push_back({source, source * 7 % ties.vertex_count});
  const auto collect = [&](unsigned threads) {
    std::vector<Path> paths;
    const auto keep = [&](const Path& path) { return [&paths, path] { paths.push_back(path); }; };
    search_sources(
        graph, sources, [&](std::size_t, const auto& tree) { return keep(tree.path(0)); }, threads);
    search_pairs(
        graph, pairs, [&](std::size_t, const auto& route) { return keep(route.path); }, threads);
    return paths;
  };
  const std::vector<Path> alone = collect(1);
  ASSERT_EQ(alone.size(), 2 * sources.size());
  for (std::size_t i = 0; i < alone.size(); ++i) ASSERT_EQ(alone[i].front(), i % sources.size());
  EXPECT_EQ(collect(2), alone);
  EXPECT_EQ(collect(7), alone);
}

TEST(Batch, StopsAtTheFirstFailure) {
  Path sources(5000, 0);
  sources[700] = sources[900] = 2;
  std::size_t delivered = 0;
  const auto count = [&](std::size_t, const auto&) { return [&] { ++delivered; }; };
  EXPECT_EQ(kind_thrown([&] { search_sources(make<double>(2, {}), sources, count, 4); }),
            ErrorKind::not_found);
  EXPECT_EQ(delivered, 700U);
}

}  // namespace
}  // namespace voraz::test
