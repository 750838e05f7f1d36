// One pair in a hierarchy: climb from both ends, and keep the best vertex at which they meet. A
// climb may stop only once its own radius passes the best path, as the summit can be anywhere along
// it. In the core, which is an ordinary graph, the sum of the two radii decides as usual.
#pragma once

#include "paths/hierarchy/climb.hpp"
#include "paths/hierarchy/unpacker.hpp"

namespace voraz::paths {

template <class Sum>
class SummitSearch {
 public:
  explicit SummitSearch(const Hierarchy<Sum>& hierarchy)
      : hierarchy_(hierarchy),
        forward_(hierarchy, hierarchy.forward(), hierarchy.backward()),
        backward_(hierarchy, hierarchy.backward(), hierarchy.forward()),
        unpacker_(hierarchy) {}

  std::optional<Sum> run(VertexPair ends, Sum limit) {
    forward_.start(hierarchy_.rank_of[ends.source]);
    backward_.start(hierarchy_.rank_of[ends.target]);
    summit_ = kNoVertex;
    best_ = kNoLimit<Sum>;
    limit_ = limit;
    // Taking turns gives each side's prefetches time to arrive.
    for (bool climbing = true; climbing;) {
      climbing = advance(forward_);
      climbing |= advance(backward_);
    }
    if (hierarchy_.core_start < hierarchy_.vertex_count()) cross_core();
    return summit_ == kNoVertex ? std::nullopt : std::optional(best_);
  }

  // After a run() that found a distance. See Unpacker::unpack().
  std::optional<std::vector<Vertex>> path() {
    std::vector<Rank> ranks = forward_.labels().path(summit_);
    backward_.labels().append_ancestors(summit_, ranks);
    return unpacker_.unpack(ranks);
  }

  // Tables use the climbs by themselves.
  [[nodiscard]] Climb<Sum>& forward() { return forward_; }
  [[nodiscard]] Climb<Sum>& backward() { return backward_; }

 private:
  [[nodiscard]] bool may_improve(Sum distance) const {
    return distance < best_ && distance <= limit_;
  }

  // False if the climb has ended.
  bool advance(Climb<Sum>& climb) {
    if (!may_improve(climb.radius())) return false;
    if (const Rank settled = climb.climb_next(); settled != kNoVertex) offer(settled);
    return true;
  }

  void offer(Rank rank) {
    const Label<Sum>& from_source = forward_.labels()[rank];
    const Label<Sum>& to_target = backward_.labels()[rank];
    if (from_source.reached() && to_target.reached() &&
        may_improve(from_source.distance + to_target.distance)) {
      best_ = from_source.distance + to_target.distance;
      summit_ = rank;
    }
  }

  void cross_core() {
    const auto offer_rank = [this](Rank rank) { offer(rank); };
    forward_.for_each_entrance(offer_rank);
    forward_.enter_core();
    backward_.enter_core();
    while (forward_.waiting() > 0 && backward_.waiting() > 0 &&
           may_improve(forward_.radius() + backward_.radius())) {
      (forward_.waiting() <= backward_.waiting() ? forward_ : backward_).cross_next(offer_rank);
    }
  }

  const Hierarchy<Sum>& hierarchy_;
  Climb<Sum> forward_;
  Climb<Sum> backward_;
  Unpacker<Sum> unpacker_;
  Sum limit_ = 0;
  Sum best_ = 0;
  Rank summit_ = kNoVertex;
};

}  // namespace voraz::paths
