// The bucket search is judged by the work that it counts, which does not depend on the machine.
#include <gtest/gtest.h>

#include "paths/families.hpp"
#include "paths/tree_search.hpp"

namespace voraz::test {
namespace {

paths::Work work_on(const Network& network) {
  const Graph<std::uint32_t> graph(network.vertex_count, network.arcs);
  paths::TreeSearch<std::uint32_t, std::uint64_t> search(paths::GraphAccess::adjacency(graph));
  const Vertex source = 0;
  EXPECT_TRUE(search.try_run({.sources = {&source, 1}}));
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

}  // namespace
}  // namespace voraz::test
