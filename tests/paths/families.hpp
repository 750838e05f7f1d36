// Seeded graphs for the tests and the benchmark, in which vertex 0 reaches nearly every vertex.
#pragma once

#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "voraz/paths.hpp"

namespace voraz::test {

struct Network {
  std::string name;
  Vertex vertex_count = 0;
  std::vector<Arc<std::uint32_t>> arcs;
};

using Random = std::mt19937_64;
using DrawWeight = std::function<std::uint32_t(Random&)>;

inline std::uint32_t below(Random& random, std::uint32_t limit) {
  return static_cast<std::uint32_t>(random() % limit);
}

inline DrawWeight uniform(std::uint32_t most) {
  return [most](Random& random) { return 1 + below(random, most); };
}

// Every order of magnitude up to 2^31 is as likely as any other.
inline std::uint32_t heavy_tailed(Random& random) {
  return static_cast<std::uint32_t>(std::exp2(below(random, 31'000) / 1000.0));
}

inline std::uint32_t mostly_zero(Random& random) {
  return below(random, 10) < 6 ? 0 : below(random, 1000);
}

inline Network random_network(std::string name, Vertex size, std::size_t degree,
                              const DrawWeight& weight) {
  Random random(size);
  Network network{std::move(name), size, {}};
  for (std::size_t i = 0; i < size * degree; ++i) {
    const Vertex tail = i < degree ? 0 : below(random, size);
    network.arcs.push_back({tail, below(random, size), weight(random)});
  }
  return network;
}

inline Network grid(std::string name, Vertex rows, Vertex columns, const DrawWeight& weight) {
  Random random(rows);
  Network network{std::move(name), rows * columns, {}};
  const auto join = [&](Vertex a, Vertex b) {
    network.arcs.push_back({a, b, weight(random)});
    network.arcs.push_back({b, a, network.arcs.back().weight});
  };
  for (Vertex v = 0; v < network.vertex_count; ++v) {
    if (v % columns + 1 < columns) join(v, v + 1);
    if (v / columns + 1 < rows) join(v, v + columns);
  }
  return network;
}

// Travel times on a grid of streets, two fifths of them missing and some one-way, with a faster
// road every 8 blocks and a motorway every 64. Vertex 0 is on a motorway.
inline Network road_like(Vertex side) {
  Random random(side);
  Network network{"Road-like", side * side, {}};
  const auto join = [&](Vertex a, Vertex b, Vertex line) {
    const bool is_street = line % 8 != 0;
    if (is_street && below(random, 5) < 2) return;
    const std::uint32_t time = (500 + below(random, 1000)) / (is_street ? 1 : line % 64 ? 2 : 4);
    const std::uint32_t closed = is_street ? below(random, 20) : 2;
    if (closed != 0) network.arcs.push_back({a, b, time});
    if (closed != 1) network.arcs.push_back({b, a, time});
  };
  for (Vertex v = 0; v < network.vertex_count; ++v) {
    if (v % side + 1 < side) join(v, v + 1, v / side);
    if (v / side + 1 < side) join(v, v + side, v % side);
  }
  return network;
}

// Each new vertex joins the ends of earlier edges, so a few become hubs.
inline Network scale_free(std::string name, Vertex size, const DrawWeight& weight) {
  Random random(size);
  Network network{std::move(name), size, {{0, 1, 1}, {1, 0, 1}}};
  for (Vertex v = 2; v < size; ++v) {
    for (int edge = 0; edge < 4; ++edge) {
      const Vertex other = network.arcs[random() % network.arcs.size()].head;
      network.arcs.push_back({v, other, weight(random)});
      network.arcs.push_back({other, v, network.arcs.back().weight});
    }
  }
  return network;
}

// The source offers each vertex of a chain of zeros a worse distance first, and every one of them
// feeds a hub. First-in first-out scanning takes quadratic time. Heavy arcs suggest a wide bucket.
inline Network rescan_trap(Vertex size) {
  Network network{"Built to cause rescans", size, {}};
  const Vertex hub = size / 4;
  for (Vertex v = hub - 1; v > 0; --v) {
    network.arcs.push_back({0, v, v});
    network.arcs.push_back({v, v + 1, 0});
    network.arcs.push_back({v, hub, hub - v});
  }
  for (Vertex v = hub + 1; v < size; ++v) network.arcs.push_back({hub, v, 1U << 30});
  return network;
}

// Graphs of about side * side vertices on which a fixed bucket width does badly.
inline std::vector<Network> hostile_networks(Vertex side) {
  const Vertex size = side * side;
  Network huge = grid("Grid, one huge weight", side, side, uniform(100));
  huge.arcs.push_back({0, huge.vertex_count++, 4'000'000'000});
  return {random_network("Random, heavy-tailed weights", size, 8, heavy_tailed),
          grid("Grid, heavy-tailed weights", side, side, heavy_tailed),
          grid("Chain", 1, size, uniform(1000)),
          grid("Chain, heavy-tailed weights", 1, size, heavy_tailed),
          grid("Ladder", size / 2, 2, uniform(1000)),
          random_network("Random, many zeros", size, 4, mostly_zero),
          grid("Grid, many zeros", side, side, mostly_zero),
          huge,
          rescan_trap(size)};
}

}  // namespace voraz::test
