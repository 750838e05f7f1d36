// Every query, prepared and not, against the textbook search.
#include "voraz/router.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "paths/families.hpp"
#include "paths/refusal.hpp"
#include "support/memory_limit.hpp"

namespace voraz::test {
namespace {

template <class Weight>
using Distances = std::vector<std::optional<Distance<Weight>>>;

template <class Weight>
class Comparison {
 public:
  // The scale must keep sums of doubles exact.
  Comparison(const Network& network, Weight scale, Direction direction)
      : arcs_(scaled(network, scale)),
        graph_(network.vertex_count, arcs_, direction, ArcIds::kept) {
    Random random(network.arcs.size());
    for (Vertex& source : sources_) source = below(random, network.vertex_count);
    for (Vertex& target : targets_) target = below(random, network.vertex_count);
    Dijkstra textbook(graph_);
    for (const Vertex source : sources_) {
      textbook.run_textbook(source);
      Distances<Weight>& tree = trees_.emplace_back();
      for (Vertex v = 0; v < network.vertex_count; ++v) tree.push_back(textbook.distance(v));
    }
  }

  void run() const {
    const Router plain(graph_);
    const Router ready = plain.prepare({.threads = 2});
    for (const Within<Weight> within :
         {Within<Weight>(), trees_[0][targets_[0]], Within<Weight>(0)}) {
      check_nearest(plain, within);
      for (const Router<Weight>& router : {plain, ready}) {
        check_routes(router, within);
        for (const std::size_t columns : {0, 1, 3, 12}) check_table(router, columns, within);
      }
    }
  }

 private:
  static std::vector<Arc<Weight>> scaled(const Network& network, Weight scale) {
    std::vector<Arc<Weight>> arcs;
    arcs.reserve(network.arcs.size());
    for (const auto& [tail, head, weight] : network.arcs)
      arcs.push_back({tail, head, weight * scale});
    return arcs;
  }

  [[nodiscard]] auto expected(std::size_t row, Vertex target, Within<Weight> within) const {
    return within && trees_[row][target] > within ? std::nullopt : trees_[row][target];
  }

  void check_path(const Route<Weight>& route, VertexPair ends) const {
    ASSERT_EQ(route.path.empty(), !route.distance);
    if (!route.distance) return;
    ASSERT_TRUE(route.path.front() == ends.source && route.path.back() == ends.target);
    ASSERT_EQ(std::set(route.path.begin(), route.path.end()).size(), route.path.size());
    Distance<Weight> length = 0;
    for (const ArcId id : graph_.arc_ids_along(route.path)) length += arcs_[id].weight;
    ASSERT_EQ(route.distance, length);
  }

  void check_routes(const Router<Weight>& router, Within<Weight> within) const {
    for (std::size_t i = 0; i < 3 * sources_.size(); ++i) {
      const std::size_t row = i % sources_.size();
      const VertexPair ends = {sources_[row], i == 1 ? sources_[row] : targets_[i / 3]};
      const Route<Weight> route = router.route(ends.source, ends.target, within);
      ASSERT_EQ(route.distance, expected(row, ends.target, within));
      ASSERT_EQ(route.distance, router.distance(ends.source, ends.target, within));
      check_path(route, ends);
    }
  }

  void check_table(const Router<Weight>& router, std::size_t columns, Within<Weight> within) const {
    std::size_t rows = 0;
    const auto visit = [&](std::size_t row, auto cells) {
      return [&, row, found = Distances<Weight>(cells.begin(), cells.end())] {
        ASSERT_TRUE(row == rows++ && found.size() == columns);
        for (std::size_t i = 0; i < columns; ++i)
          ASSERT_EQ(found[i], expected(row, targets_[i], within));
      };
    };
    router.distances(sources_, std::span(targets_).first(columns), visit,
                     {within, columns == 3 ? 2U : 1U});
    EXPECT_EQ(rows, sources_.size());
  }

  void check_nearest(const Router<Weight>& router, Within<Weight> within) const {
    const auto check = [&](const Dijkstra<Weight>& search) {
      std::vector<Vertex> origins(graph_.vertex_count());
      search.copy_sources(origins);
      std::vector<Vertex> reached;
      for (Vertex v = 0; v < origins.size(); ++v) {
        std::optional<Distance<Weight>> least;
        for (std::size_t row = 0; row < sources_.size(); ++row) {
          const auto distance = expected(row, v, within);
          if (distance && (!least || distance < least)) least = distance;
        }
        ASSERT_TRUE(search.distance(v) == least && (origins[v] != kNoVertex) == least.has_value());
        if (least) reached.push_back(v);
        if (v % 16 == 0) check_path({least, search.path(v)}, {origins[v], v});
      }
      EXPECT_EQ(search.reached(), reached);
      for (const Vertex source : sources_) EXPECT_EQ(origins[source], source);
    };
    router.nearest(sources_, check, within);
  }

  std::vector<Arc<Weight>> arcs_;
  Graph<Weight> graph_;
  std::vector<Vertex> sources_ = std::vector<Vertex>(12);
  std::vector<Vertex> targets_ = std::vector<Vertex>(12);
  std::vector<Distances<Weight>> trees_;
};

void compare(const Network& network, int variant) {
  SCOPED_TRACE(network.name + " of " + std::to_string(network.vertex_count));
  const Direction direction = variant % 2 == 0 ? Direction::directed : Direction::undirected;
  if (variant % 3 == 0) Comparison<std::uint32_t>(network, 1, direction).run();
  if (variant % 3 == 1) Comparison<std::uint64_t>(network, 1 << 20, direction).run();
  if (variant % 3 == 2) Comparison<double>(network, 0.125, direction).run();
}

TEST(Router, AgreesWithTheTextbookOnSmallGraphsFullOfTies) {
  const DrawWeight tiny = [](Random& random) { return below(random, 3); };
  for (Vertex size = 1; size < 60; ++size)
    compare(random_network("tiny", size, 1 + size % 5, tiny), size);
}

TEST(Router, AgreesWithTheTextbookOnEveryFamily) {
  std::vector<Network> networks = hostile_networks(16);
  networks.insert(networks.end(), {road_like(40), grid("unit", 25, 25, uniform(1)),
                                   scale_free("scale-free", 400, uniform(100)),
                                   random_network("dense", 300, 20, uniform(1000))});
  for (std::size_t i = 0; i < networks.size(); ++i) {
    compare(networks[i], 0);
    compare(networks[i], 1 + static_cast<int>(i % 5));
  }
}

// A clique whose vertices have too many neighbours ever to be contracted, among enough parallel
// arcs that tables still use buckets.
TEST(Router, CrossesACoreAboveARoadNetwork) {
  Network network = road_like(40);
  Random random(1);
  for (Vertex a = 0; a < 260; ++a) {
    for (Vertex b = 0; b < 260; ++b)
      network.arcs.push_back({6 * a, 6 * b, 500 + below(random, 9000)});
  }
  network.arcs.resize(5 * network.arcs.size(), network.arcs.front());
  const Router ready = Router(Graph<std::uint32_t>(network.vertex_count, network.arcs)).prepare();
  EXPECT_GE(ready.preparation().value_or(Preparation()).core_vertices, 260U);
  compare(network, 0);
}

TEST(Router, SumsThatDoNotFitAreErrorsOnlyWhenAskedFor) {
  constexpr std::uint64_t kHalf = std::uint64_t{1} << 63;
  const std::vector<Arc<std::uint64_t>> arcs = {
      {0, 1, kHalf}, {1, 2, kHalf - 1}, {2, 3, 1}, {3, 4, 0}};
  const Router plain(Graph<std::uint64_t>(6, arcs));
  const Router ready = plain.prepare();
  EXPECT_FALSE(ready.preparation().value_or(Preparation()).usable);
  for (const auto& router : {plain, ready}) {
    const auto cell = [&](Vertex target, Within<std::uint64_t> within) {
      std::optional<std::uint64_t> found;
      const auto keep = [&](std::size_t, auto row) { return found = row[0], InOrder(); };
      router.distances(std::vector<Vertex>{0}, {&target, 1}, keep, {within});
      return found;
    };
    EXPECT_EQ(router.distance(0, 2), UINT64_MAX);
    EXPECT_EQ(cell(2, {}), UINT64_MAX);
    EXPECT_EQ(router.distance(0, 5), std::nullopt);
    EXPECT_EQ(cell(5, {}), std::nullopt);
    EXPECT_EQ(router.distance(0, 4, UINT64_MAX), std::nullopt);
    EXPECT_EQ(cell(4, UINT64_MAX), std::nullopt);
    EXPECT_EQ(kind_thrown([&] { (void)router.distance(0, 4); }), ErrorKind::overflow);
    EXPECT_EQ(kind_thrown([&] { cell(4, {}); }), ErrorKind::overflow);
  }
}

TEST(Router, DoublesRoundWithinTheStatedBound) {
  const Network network = road_like(40);
  std::vector<Arc<double>> arcs;
  arcs.reserve(network.arcs.size());
  for (const auto& [tail, head, weight] : network.arcs) arcs.push_back({tail, head, weight / 7.0});
  const Router plain(Graph<double>(network.vertex_count, arcs));
  const Router ready = plain.prepare();
  Dijkstra tree(plain.graph());
  tree.run(0);
  for (const Vertex target : tree.reached()) {
    const double exact = tree.distance(target).value_or(-1);
    const double bound = exact * static_cast<double>(tree.path(target).size()) * 0x1p-52;
    EXPECT_NEAR(ready.distance(0, target).value_or(-1), exact, bound);
    for (const auto& router : {plain, ready}) {
      const std::optional<double> printed = router.route(0, target).distance;
      EXPECT_NEAR(printed.value_or(-1), exact, bound);
      EXPECT_EQ(router.route(0, target, printed).distance, printed);
    }
  }
}

TEST(Router, RefusesWhatMakesNoSense) {
  const Router plain(Graph<double>(2, {}));
  for (const auto& router : {plain, plain.prepare()}) {
    EXPECT_EQ(kind_thrown([&] { (void)router.distance(0, 2); }), ErrorKind::not_found);
    EXPECT_EQ(kind_thrown([&] { (void)router.route(2, 0); }), ErrorKind::not_found);
    EXPECT_EQ(kind_thrown([&] { (void)router.route(0, 1, -1); }), ErrorKind::invalid_argument);
    EXPECT_EQ(kind_thrown([&] { (void)router.distance(0, 1, NAN); }), ErrorKind::invalid_argument);
  }
  EXPECT_EQ(kind_thrown([&] { (void)plain.graph().arc_id(0, 1); }), ErrorKind::invalid_argument);
}

TEST(Router, PreparationReportsProgressAndCanBeInterrupted) {
  const Network network = road_like(40);
  const Router plain(Graph<std::uint32_t>(network.vertex_count, network.arcs));
  std::vector<std::size_t> seen;
  (void)plain.prepare({2, [&](std::size_t done) { seen.push_back(done); }});
  EXPECT_TRUE(std::is_sorted(seen.begin(), seen.end()));
  EXPECT_EQ(seen.back(), network.vertex_count);
  const auto interrupt = [](std::size_t done) {
    if (done > 100) throw Error(ErrorKind::limit, "enough");
  };
  EXPECT_EQ(kind_thrown([&] { (void)plain.prepare({2, interrupt}); }), ErrorKind::limit);
}

TEST(Router, BatchesUseFewerThreadsWhereMemoryIsShort) {
  const Graph<std::uint32_t> graph(2'000'000, {});
  const std::vector<Vertex> sources(16, 7);
  const MemoryLimit limit(100 << 20);
  if (!limit.applies()) GTEST_SKIP() << "memory cannot be limited here";
  std::size_t done = 0;
  search_sources(
      graph, sources, [&](std::size_t, const auto&) { return [&] { ++done; }; }, 16);
  EXPECT_EQ(done, sources.size());
}

TEST(ArcIds, NameTheFirstOfTheCheapestParallelArcs) {
  const std::vector<Arc<std::uint32_t>> arcs = {
      {0, 0, 1}, {0, 1, 5}, {1, 0, 2}, {0, 1, 3}, {0, 1, 3}};
  const Graph<std::uint32_t> directed(2, arcs, Direction::directed, ArcIds::kept);
  EXPECT_EQ(directed.arc_id(0, 1), 3U);
  EXPECT_EQ(directed.reversed().arc_id(1, 0), 3U);
  EXPECT_EQ(Graph<std::uint32_t>(2, arcs, Direction::undirected, ArcIds::kept).arc_id(0, 1), 2U);
  EXPECT_EQ(kind_thrown([&] { (void)directed.arc_id(0, 0); }), ErrorKind::not_found);
  EXPECT_TRUE(Graph<std::uint32_t>(2, arcs).arc_ids().empty());
}

}  // namespace
}  // namespace voraz::test
