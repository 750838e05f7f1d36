// All the shortest paths of a pair. They are the paths, without a repeated vertex, along tight
// arcs: those whose weight is exactly the difference between the distances of their ends.
#pragma once

#include <vector>

#include "voraz/router.hpp"

namespace voraz::paths {

// The tight arcs that lead on to the target, between vertices numbered anew in their old order.
class TightGraph {
 public:
  // `arcs` may repeat. Those that enter the source or leave the target are dropped.
  TightGraph(std::vector<VertexPair> arcs, VertexPair ends);

  // Visits up to `most` paths in dictionary order, and returns their number.
  std::size_t list_paths(std::size_t most,
                         const std::function<void(std::vector<Vertex>)>& visit) const;

  [[nodiscard]] TieCount count_paths() const;

 private:
  struct Frame {
    Vertex vertex;
    std::size_t next_arc;
  };

  [[nodiscard]] bool has_next(const Frame& frame) const {
    return frame.next_arc < first_[frame.vertex + 1];
  }
  [[nodiscard]] std::vector<std::vector<Vertex>> components() const;

  std::vector<Vertex> vertices_;  // their old numbers
  std::vector<std::size_t> first_;
  std::vector<Vertex> heads_;
  Vertex source_;
  Vertex target_;
};

}  // namespace voraz::paths
