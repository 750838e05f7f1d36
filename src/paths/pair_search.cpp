// Bidirectional search. Each vertex labelled from both ends offers a path; once the two radii add
// up to the best offer, no shorter path is left.
#include "paths/heap_search.hpp"

namespace voraz {
namespace {

using paths::Adjacency;
using paths::checked_add;

template <class Weight>
struct Side {
  explicit Side(const Graph<Weight>& searched)
      : graph(searched),
        adjacency(paths::GraphAccess::adjacency(searched)),
        labels(searched.vertex_count()),
        search(adjacency, labels) {}

  Graph<Weight> graph;  // keeps the adjacency alive
  const Adjacency<Weight>& adjacency;
  paths::Labels<Distance<Weight>> labels;
  paths::HeapSearch<Weight, Distance<Weight>> search;
};

// Tells an unreachable target from one whose distance does not fit.
template <class Weight>
bool is_reachable(Side<Weight>& side, Vertex source, Vertex target) {
  side.labels.start(source);
  for (std::size_t next = 0; next < side.labels.reached().size(); ++next) {
    const Vertex tail = side.labels.reached()[next];
    for (const auto& arc : side.adjacency.leaving(tail)) side.labels.improve(arc.head, 0, tail);
  }
  return side.labels[target].reached();
}

// Adds from the source onward, so that doubles round as they do in a one-way search.
template <class Weight>
Distance<Weight> length(const Adjacency<Weight>& graph, const std::vector<Vertex>& path) {
  Distance<Weight> total = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    Weight cheapest = std::numeric_limits<Weight>::max();
    for (const auto& arc : graph.leaving(path[i - 1])) {
      if (arc.head == path[i]) cheapest = std::min(cheapest, arc.weight);
    }
    if (!checked_add<Distance<Weight>>(total, cheapest, total)) {
      throw paths::overflow_error<Distance<Weight>>();
    }
  }
  return total;
}

}  // namespace

template <class Weight>
struct PairSearch<Weight>::State {
  explicit State(const Graph<Weight>& graph) : forward(graph), backward(graph.reversed()) {}

  Side<Weight> forward;
  Side<Weight> backward;
};

template <class Weight>
PairSearch<Weight>::PairSearch(const Graph<Weight>& graph)
    : state_(std::make_unique<State>(graph)) {}
template <class Weight>
PairSearch<Weight>::PairSearch(PairSearch&&) noexcept = default;
template <class Weight>
PairSearch<Weight>& PairSearch<Weight>::operator=(PairSearch&&) noexcept = default;
template <class Weight>
PairSearch<Weight>::~PairSearch() = default;

template <class Weight>
Route<Weight> PairSearch<Weight>::run(Vertex source, Vertex target) {
  Side<Weight>& forward = state_->forward;
  Side<Weight>& backward = state_->backward;
  forward.adjacency.check(source);
  forward.adjacency.check(target);
  forward.search.start(source);
  backward.search.start(target);

  Vertex meeting = kNoVertex;
  Distance<Weight> best = 0;
  bool overflowed = false;
  const auto beats_best = [&](Distance<Weight> a, Distance<Weight> b, Distance<Weight>& sum) {
    const bool fits = checked_add(a, b, sum);
    overflowed |= !fits;
    return fits && (meeting == kNoVertex || sum < best);
  };
  const auto offer = [&](Vertex vertex) {
    const auto& from_source = forward.labels[vertex];
    const auto& to_target = backward.labels[vertex];
    Distance<Weight> sum;
    if (from_source.reached() && to_target.reached() &&
        beats_best(from_source.distance, to_target.distance, sum)) {
      meeting = vertex;
      best = sum;
    }
  };

  offer(source);
  Distance<Weight> radii;
  while (forward.search.waiting() > 0 && backward.search.waiting() > 0 &&
         beats_best(forward.search.radius(), backward.search.radius(), radii)) {
    (forward.search.waiting() <= backward.search.waiting() ? forward : backward)
        .search.settle_next(offer);
  }

  if (meeting == kNoVertex) {
    overflowed |= forward.search.overflowed() || backward.search.overflowed();
    if (overflowed && is_reachable(forward, source, target)) {
      throw paths::overflow_error<Distance<Weight>>();
    }
    return {};
  }
  std::vector<Vertex> path = forward.labels.path(meeting);
  backward.labels.append_ancestors(meeting, path);
  if constexpr (std::is_floating_point_v<Weight>) best = length(forward.adjacency, path);
  return {best, std::move(path)};
}

template class PairSearch<std::uint32_t>;
template class PairSearch<std::uint64_t>;
template class PairSearch<double>;

}  // namespace voraz
