#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>
#include <utility>

#include "paths/adjacency.hpp"

namespace voraz {
namespace {

using paths::Adjacency;
using paths::BigArray;

template <class Weight>
void validate(std::size_t vertex_count, std::span<const Arc<Weight>> arcs, Direction direction) {
  if (vertex_count > kMaxVertices) {
    throw Error(ErrorKind::limit, "a graph has at most " + std::to_string(kMaxVertices) +
                                      " vertices, not " + std::to_string(vertex_count));
  }
  if (arcs.size() > (direction == Direction::undirected ? kMaxArcs / 2 : kMaxArcs)) {
    throw Error(ErrorKind::limit, "a graph has at most " + std::to_string(kMaxArcs) + " arcs");
  }
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const auto refuse = [i](const std::string& cause) {
      throw Error(ErrorKind::bad_input, "arc " + std::to_string(i) + ": " + cause);
    };
    if (const Vertex last = std::max(arcs[i].tail, arcs[i].head); last >= vertex_count) {
      refuse("vertex " + std::to_string(last) + " is not below the vertex count, " +
             std::to_string(vertex_count));
    }
    if constexpr (std::is_floating_point_v<Weight>) {
      if (std::isnan(arcs[i].weight)) refuse("the weight is NaN");
      if (arcs[i].weight < 0) refuse("the weight is negative");
    }
  }
}

// Few vertices are rescanned while at most one arc per vertex is lighter than the width. That is a
// quantile of the weights, which outliers do not move.
template <class Weight>
int first_width_log2(const Adjacency<Weight>& graph) {
  constexpr std::size_t kSamples = 2048;
  const std::size_t arc_count = graph.arcs.size();
  if (arc_count == 0) return 0;
  std::vector<Weight> sample;
  for (std::size_t i = 0; i < arc_count; i += (arc_count / kSamples) | 1) {
    sample.push_back(graph.arcs[i].weight);
  }
  std::sort(sample.begin(), sample.end());
  const std::size_t rank =
      std::min(sample.size() * graph.vertex_count() / arc_count, sample.size() / 2);
  const auto width = std::upper_bound(sample.begin() + rank, sample.end(), Weight{0});
  return width == sample.end() ? 0 : std::ilogb(static_cast<double>(*width));
}

// A stable counting sort by tail. `for_each_arc(f)` calls f(tail, head, weight, id), and runs
// twice.
template <class Weight, class ForEachArc>
Adjacency<Weight> sort_by_tail(std::size_t vertex_count, bool keep_ids,
                               const ForEachArc& for_each_arc) {
  Adjacency<Weight> graph;
  graph.has_ids = keep_ids;
  graph.first = BigArray<std::uint32_t>(vertex_count + 1);
  std::uint32_t* const next = graph.first.data() + 1;  // each ends up as its successor's start
  std::fill_n(graph.first.data(), vertex_count + 1, 0);
  for_each_arc([&](Vertex tail, Vertex, Weight weight, ArcId) {
    ++next[tail];
    graph.max_weight = std::max(graph.max_weight, weight);
  });
  std::uint32_t arc_count = 0;
  for (std::size_t v = 0; v < vertex_count; ++v) arc_count += std::exchange(next[v], arc_count);
  graph.arcs = BigArray<paths::OutArc<Weight>>(arc_count);
  if (keep_ids) graph.ids = BigArray<ArcId>(arc_count);
  for_each_arc([&](Vertex tail, Vertex head, Weight weight, ArcId id) {
    if (keep_ids) graph.ids[next[tail]] = id;
    graph.arcs[next[tail]++] = {head, weight};
  });
  graph.first_width_log2 = first_width_log2(graph);
  return graph;
}

template <class Weight, class Visit>
void visit_arcs(const Adjacency<Weight>& graph, const Visit& visit) {
  for (Vertex tail = 0; tail < graph.vertex_count(); ++tail) {
    for (std::uint32_t i = graph.first[tail]; i < graph.first[tail + 1]; ++i) {
      visit(tail, graph.arcs[i].head, graph.arcs[i].weight, graph.has_ids ? graph.ids[i] : 0);
    }
  }
}

}  // namespace

template <class Weight>
struct Graph<Weight>::State {
  Direction direction = Direction::directed;
  Adjacency<Weight> forward;
  Adjacency<Weight> backward;
  std::mutex backward_mutex;
};

template <class Weight>
const Adjacency<Weight>& paths::GraphAccess::adjacency(const Graph<Weight>& graph) {
  return graph.reversed_ ? graph.state_->backward : graph.state_->forward;
}

template <class Weight>
Graph<Weight> paths::GraphAccess::adopt(Adjacency<Weight> arcs, Direction direction) {
  for (const auto& arc : arcs.arcs.span()) arcs.max_weight = std::max(arcs.max_weight, arc.weight);
  arcs.first_width_log2 = first_width_log2(arcs);
  auto state = std::make_shared<typename Graph<Weight>::State>();
  state->direction = direction;
  state->forward = std::move(arcs);
  return Graph<Weight>(std::move(state), false);
}

template <class Weight>
Graph<Weight>::Graph(std::size_t vertex_count, std::span<const Arc<Weight>> arcs,
                     Direction direction)
    : Graph(vertex_count, arcs, direction, ArcIds::dropped) {}

template <class Weight>
Graph<Weight>::Graph(std::size_t vertex_count, std::span<const Arc<Weight>> arcs,
                     Direction direction, ArcIds ids)
    : state_(std::make_shared<State>()) {
  validate(vertex_count, arcs, direction);
  state_->direction = direction;
  state_->forward = sort_by_tail<Weight>(vertex_count, ids == ArcIds::kept, [&](const auto& add) {
    for (ArcId id = 0; id < arcs.size(); ++id) {
      const Arc<Weight>& arc = arcs[id];
      if (arc.tail == arc.head || arc.weight > std::numeric_limits<Weight>::max()) continue;
      add(arc.tail, arc.head, arc.weight, id);
      if (direction == Direction::undirected) add(arc.head, arc.tail, arc.weight, id);
    }
  });
}

template <class Weight>
Graph<Weight>::Graph(std::shared_ptr<State> state, bool reversed)
    : state_(std::move(state)), reversed_(reversed) {}

template <class Weight>
std::size_t Graph<Weight>::vertex_count() const noexcept {
  return state_->forward.vertex_count();
}

template <class Weight>
std::size_t Graph<Weight>::arc_count() const noexcept {
  return state_->forward.arcs.size();
}

template <class Weight>
Direction Graph<Weight>::direction() const noexcept {
  return state_->direction;
}

template <class Weight>
std::vector<Arc<Weight>> Graph<Weight>::arcs() const {
  std::vector<Arc<Weight>> arcs;
  arcs.reserve(arc_count());
  visit_arcs(paths::GraphAccess::adjacency(*this),
             [&](Vertex tail, Vertex head, Weight weight, ArcId) {
               arcs.push_back({tail, head, weight});
             });
  return arcs;
}

template <class Weight>
std::span<const ArcId> Graph<Weight>::arc_ids() const noexcept {
  return paths::GraphAccess::adjacency(*this).ids.span();
}

template <class Weight>
bool Graph<Weight>::has_arc_ids() const noexcept {
  return state_->forward.has_ids;
}

template <class Weight>
ArcId Graph<Weight>::arc_id(Vertex tail, Vertex head) const {
  if (!has_arc_ids()) {
    throw Error(ErrorKind::invalid_argument, "the graph was made without the ids of its arcs");
  }
  const Adjacency<Weight>& graph = paths::GraphAccess::adjacency(*this);
  graph.check(tail);
  std::optional<std::uint32_t> cheapest;
  for (std::uint32_t i = graph.first[tail]; i < graph.first[tail + 1]; ++i) {
    if (graph.arcs[i].head != head) continue;
    if (!cheapest || graph.arcs[i].weight < graph.arcs[*cheapest].weight) cheapest = i;
  }
  if (!cheapest) {
    throw Error(ErrorKind::not_found, "there is no arc from vertex " + std::to_string(tail) +
                                          " to vertex " + std::to_string(head));
  }
  return graph.ids[*cheapest];
}

template <class Weight>
std::vector<ArcId> Graph<Weight>::arc_ids_along(std::span<const Vertex> path) const {
  std::vector<ArcId> ids;
  for (std::size_t i = 1; i < path.size(); ++i) ids.push_back(arc_id(path[i - 1], path[i]));
  return ids;
}

template <class Weight>
Graph<Weight> Graph<Weight>::reversed() const {
  if (direction() == Direction::undirected) return *this;
  const std::lock_guard lock(state_->backward_mutex);
  if (state_->backward.first.size() == 0) {
    state_->backward = sort_by_tail<Weight>(vertex_count(), has_arc_ids(), [&](const auto& add) {
      visit_arcs(state_->forward, [&](Vertex tail, Vertex head, Weight weight, ArcId id) {
        add(head, tail, weight, id);
      });
    });
  }
  return Graph(state_, !reversed_);
}

template class Graph<std::uint32_t>;
template class Graph<std::uint64_t>;
template class Graph<double>;
template const Adjacency<std::uint32_t>& paths::GraphAccess::adjacency(const Graph<std::uint32_t>&);
template const Adjacency<std::uint64_t>& paths::GraphAccess::adjacency(const Graph<std::uint64_t>&);
template const Adjacency<double>& paths::GraphAccess::adjacency(const Graph<double>&);
template Graph<std::uint32_t> paths::GraphAccess::adopt(Adjacency<std::uint32_t>, Direction);
template Graph<std::uint64_t> paths::GraphAccess::adopt(Adjacency<std::uint64_t>, Direction);
template Graph<double> paths::GraphAccess::adopt(Adjacency<double>, Direction);

}  // namespace voraz
