#pragma once

#include "paths/adjacency.hpp"
#include "paths/hierarchy/hierarchy.hpp"
#include "voraz/router.hpp"

namespace voraz::paths {

template <class Sum>
struct Contracted {
  Hierarchy<Sum> hierarchy;
  std::uint64_t work = 0;  // the arcs looked at
};

// The result does not depend on the number of threads.
template <class Weight>
Contracted<Distance<Weight>> contract(const Adjacency<Weight>& graph,
                                      const PrepareOptions& options);

}  // namespace voraz::paths
