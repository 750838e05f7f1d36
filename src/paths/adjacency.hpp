#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "paths/big_array.hpp"
#include "voraz/paths.hpp"

namespace voraz::paths {

template <class Weight>
struct OutArc {
  Vertex head;
  Weight weight;
};

// The arcs that leave vertex v are arcs[first[v]] up to arcs[first[v + 1]].
template <class Weight>
struct Adjacency {
  BigArray<std::uint32_t> first;
  BigArray<OutArc<Weight>> arcs;
  BigArray<ArcId> ids;  // one for each arc, if they are kept
  bool has_ids = false;
  Weight max_weight = 0;
  int first_width_log2 = 0;  // the bucket width that a search starts with

  [[nodiscard]] std::size_t vertex_count() const { return first.size() - 1; }

  [[nodiscard]] std::span<const OutArc<Weight>> leaving(Vertex tail) const {
    return {arcs.data() + first[tail], arcs.data() + first[tail + 1]};
  }

  void check(Vertex vertex) const {
    if (vertex >= vertex_count()) [[unlikely]] {
      refuse(vertex);
    }
  }

 private:
  [[noreturn, gnu::noinline]] void refuse(Vertex vertex) const {
    throw Error(ErrorKind::not_found, "there is no vertex " + std::to_string(vertex) +
                                          " in a graph of " + std::to_string(vertex_count()) +
                                          " vertices, numbered from 0");
  }
};

struct GraphAccess {
  template <class Weight>
  static const Adjacency<Weight>& adjacency(const Graph<Weight>& graph);

  // The graph that has these arcs, which must be sound. Derives `max_weight` and the first width.
  template <class Weight>
  static Graph<Weight> adopt(Adjacency<Weight> arcs, Direction direction);
};

}  // namespace voraz::paths
