#pragma once

#include "paths/hierarchy/hierarchy.hpp"
#include "voraz/router.hpp"

namespace voraz::paths {

struct RouterAccess {
  // Null unless the router is prepared.
  template <class Weight>
  static const Hierarchy<Distance<Weight>>* hierarchy(const Router<Weight>& router);

  template <class Weight>
  static Router<Weight> prepared(const Graph<Weight>& graph, Hierarchy<Distance<Weight>> hierarchy);
};

}  // namespace voraz::paths
