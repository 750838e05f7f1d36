// The peers at full strength: static graphs, 32-bit indices and distances, and every array that
// their interfaces allow kept from one query to the next.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "paths/families.hpp"

namespace voraz::bench {

// Finds a full tree, with predecessors.
struct Searcher {
  std::string name;
  std::function<void(Vertex source)> run;
  std::function<std::optional<std::uint64_t>(Vertex)> distance;
};

// The arcs must be sorted by tail, and every sum must fit in an int.
std::vector<Searcher> boost_searchers(const test::Network& network);
std::vector<Searcher> lemon_searchers(const test::Network& network, std::uint64_t farthest);

}  // namespace voraz::bench
