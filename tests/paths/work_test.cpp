// Searches are judged by the work that they count, which does not depend on the machine.
#include <gtest/gtest.h>

#include "paths/families.hpp"
#include "paths/hierarchy/bucket_table.hpp"
#include "paths/hierarchy/contraction.hpp"
#include "paths/hierarchy/summit_search.hpp"
#include "paths/tree_search.hpp"
#include "paths/two_way_search.hpp"

namespace voraz::test {
namespace {

paths::Work work_on(const Network& network, Within<std::uint32_t> within = {},
                    const std::vector<Vertex>& targets = {}) {
  const Graph<std::uint32_t> graph(network.vertex_count, network.arcs);
  paths::TreeSearch<std::uint32_t, std::uint64_t> search(paths::GraphAccess::adjacency(graph));
  const Vertex source = 0;
  EXPECT_TRUE(search.try_run({{&source, 1}, within, targets}));
  return search.bucket_work();
}

TEST(Work, OrdinaryGraphsAreHardlyRescanned) {
  for (const Network& network : {grid("grid", 300, 300, uniform(1000)),
                                 random_network("random", 100'000, 8, uniform(1'000'000)),
                                 scale_free("scale-free", 100'000, uniform(1000))}) {
    const paths::Work work = work_on(network);
    EXPECT_LT(work.rescans, work.first_scans / 10) << network.name;
    EXPECT_LT(work.buckets, network.vertex_count / 50) << network.name;
  }
}

TEST(Work, HostileWeightsCostLittleMore) {
  std::vector<Network> networks = hostile_networks(200);
  networks.pop_back();  // the trap, below
  for (const Network& network : networks) {
    const paths::Work work = work_on(network);
    EXPECT_GT(work.first_scans, network.arcs.size() * 9 / 10) << network.name;
    EXPECT_LT(work.rescans, work.first_scans / 4) << network.name;
    EXPECT_LT(work.buckets, network.vertex_count / 5) << network.name;
    EXPECT_LT(work.moves, network.vertex_count / 2) << network.name;
  }
}

TEST(Work, TheHeapTakesOverBeforeRescansTurnQuadratic) {
  const paths::Work work = work_on(rescan_trap(200'000));
  EXPECT_GT(work.rescans, work.first_scans);
  EXPECT_LT(work.rescans, 3 * work.first_scans);
}

TEST(Work, ALimitOrANearTargetEndsTheSearch) {
  for (const Network& network :
       {grid("grid", 300, 300, uniform(1000)), grid("chain", 1, 90'000, uniform(1000))}) {
    EXPECT_LT(work_on(network, 5000).scans(), 2000U) << network.name;
    EXPECT_LT(work_on(network, {}, {3, 9, 5}).scans(), 2000U) << network.name;
  }
}

TEST(Work, APairScansAThirdOfATree) {
  const Network network = grid("grid", 150, 150, uniform(1000));
  const Graph<std::uint32_t> graph(network.vertex_count, network.arcs, Direction::undirected);
  const auto& arcs = paths::GraphAccess::adjacency(graph);
  paths::TwoWaySearch<std::uint32_t, std::uint64_t> search(arcs, arcs);
  Random random(1);
  std::uint64_t scans = 0;
  for (int pair = 0; pair < 200; ++pair) {
    ASSERT_TRUE(search.try_run({below(random, 22'500), below(random, 22'500)}, {}));
    scans += search.bucket_scans();
  }
  EXPECT_LT(scans / 200, (graph.arc_count() + graph.vertex_count()) * 38 / 100);
}

paths::Contracted<std::uint64_t> contract(const Network& network) {
  const Graph<std::uint32_t> graph(network.vertex_count, network.arcs);
  return paths::contract(paths::GraphAccess::adjacency(graph), {});
}

TEST(Work, RoadsContractCheaplyAndClimbsSeeLittle) {
  const Network network = road_like(150);
  const auto [hierarchy, work] = contract(network);
  EXPECT_EQ(hierarchy.core_start, network.vertex_count);
  EXPECT_LT(work, 200 * network.arcs.size());
  EXPECT_LT(hierarchy.leaving.all.size() + hierarchy.entering.all.size(), 2 * network.arcs.size());

  paths::SummitSearch search(hierarchy);
  Random random(1);
  std::size_t deposits = 0;
  for (int pair = 0; pair < 100; ++pair) {
    search.run({below(random, network.vertex_count), below(random, network.vertex_count)},
               UINT64_MAX);
  }
  EXPECT_LT((search.forward().links_followed() + search.backward().links_followed()) / 100,
            network.arcs.size() / 50);
  for (int target = 0; target < 100; ++target) {
    deposits += paths::BucketTable<std::uint64_t>::climb_from_target(
                    search.backward(), below(random, network.vertex_count), 0, UINT64_MAX)
                    .size();
  }
  EXPECT_LT(deposits / 100, 50U);
}

TEST(Work, GraphsWithoutAHierarchyStopEarlyAtACore) {
  for (const Network& network : {random_network("random", 1000, 8, uniform(1000)),
                                 scale_free("scale-free", 1000, uniform(1)),
                                 random_network("dense", 200, 60, uniform(1000))}) {
    const auto [hierarchy, work] = contract(network);
    EXPECT_LT(hierarchy.core_start, network.vertex_count * 9 / 10) << network.name;
    EXPECT_LT(work, 1000 * network.arcs.size()) << network.name;
    EXPECT_LT(hierarchy.leaving.all.size(), 2 * network.arcs.size()) << network.name;
  }
}

TEST(Work, StarsAndChainsContractInLinearTime) {
  Network star{"star", 20'000, {}};
  for (Vertex v = 1; v < star.vertex_count; ++v)
    star.arcs.insert(star.arcs.end(), {{0, v, 1}, {v, 0, 2}});
  for (const Network& network : {star, grid("chain", 1, 20'000, uniform(1))}) {
    const auto [hierarchy, work] = contract(network);
    EXPECT_EQ(hierarchy.core_start, network.vertex_count) << network.name;
    EXPECT_LT(work, 30 * network.arcs.size()) << network.name;
  }
}

}  // namespace
}  // namespace voraz::test
