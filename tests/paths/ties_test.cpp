#include <gtest/gtest.h>

#include <set>

#include "paths/families.hpp"
#include "voraz/router.hpp"

namespace voraz::test {
namespace {

using Path = std::vector<Vertex>;

std::pair<std::vector<Path>, TieCount> ties(const Network& network, VertexPair ends,
                                            std::size_t most) {
  std::vector<Path> paths;
  const Router router(Graph<std::uint32_t>(network.vertex_count, network.arcs));
  const TieCount count = router.ties(ends.source, ends.target, most,
                                     [&](const auto& route) { paths.push_back(route.path); });
  return {paths, count};
}

// Tries every path that repeats no vertex.
std::vector<Path> by_brute_force(const Network& network, VertexPair ends) {
  std::set<Path> best;
  std::uint64_t least = UINT64_MAX;
  const std::function<void(Path, std::uint64_t)> extend = [&](Path path, std::uint64_t length) {
    if (length > least) return;
    if (path.back() == ends.target) {
      if (length < std::exchange(least, length)) best.clear();
      best.insert(path);
      return;
    }
    for (const auto& [tail, head, weight] : network.arcs) {
      if (tail != path.back() || std::find(path.begin(), path.end(), head) != path.end()) continue;
      path.push_back(head);
      extend(path, length + weight);
      path.pop_back();
    }
  };
  extend({ends.source}, 0);
  return {best.begin(), best.end()};
}

TEST(Ties, AreAllTheShortestPathsInDictionaryOrder) {
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    Network network{"", 1 + below(random, 9), {}};
    const auto vertex = [&] { return below(random, network.vertex_count); };
    network.arcs.resize(below(random, 32));
    for (auto& arc : network.arcs) arc = {vertex(), vertex(), below(random, 2 + trial % 2)};
    const VertexPair ends = {vertex(), vertex()};
    std::vector<Path> expected = by_brute_force(network, ends);
    const std::string count = std::to_string(expected.size());
    for (const std::size_t most : {1000, 2, 0}) {
      expected.resize(std::min(most, expected.size()));
      const auto [paths, counted] = ties(network, ends, most);
      ASSERT_EQ(paths, expected) << trial;
      ASSERT_TRUE(counted.digits == count && counted.exact) << trial;
    }
  }
}

TEST(Ties, AreCountedPast64Bits) {
  // The binomial coefficient of 100 and 50.
  EXPECT_EQ(ties(grid("", 51, 51, uniform(1)), {0, 51 * 51 - 1}, 1).second.digits,
            "100891344545564193334812497256");
}

TEST(Ties, AMazeOfZerosGivesPathsAndALowerBound) {
  const auto [paths, count] = ties(grid("", 40, 40, [](Random&) { return 0; }), {0, 820}, 50);
  EXPECT_EQ(std::set(paths.begin(), paths.end()).size(), 50U);
  EXPECT_FALSE(count.exact);
  EXPECT_GE(std::stod(count.digits), 50);
}

}  // namespace
}  // namespace voraz::test
