#include "paths/tree_search.hpp"
#include "paths/widening.hpp"

namespace voraz {

template <class Weight>
struct Dijkstra<Weight>::State {
  explicit State(const Graph<Weight>& searched)
      : graph(searched), adjacency(paths::GraphAccess::adjacency(searched)), search(adjacency) {}

  template <class Read>
  auto read(const Read& from_labels) const {
    return search.read([&](const auto& current) { return from_labels(current.labels()); });
  }

  void check_size(std::size_t size) const {
    if (size != adjacency.vertex_count()) {
      throw Error(ErrorKind::invalid_argument, "the array must have one element per vertex");
    }
  }

  Graph<Weight> graph;  // keeps the adjacency alive
  const paths::Adjacency<Weight>& adjacency;
  paths::Widening<paths::TreeSearch, Weight> search;
};

template <class Weight>
Dijkstra<Weight>::Dijkstra(const Graph<Weight>& graph) : state_(std::make_unique<State>(graph)) {}
template <class Weight>
Dijkstra<Weight>::Dijkstra(Dijkstra&&) noexcept = default;
template <class Weight>
Dijkstra<Weight>& Dijkstra<Weight>::operator=(Dijkstra&&) noexcept = default;
template <class Weight>
Dijkstra<Weight>::~Dijkstra() = default;

template <class Weight>
void Dijkstra<Weight>::run(Vertex source) {
  run({&source, 1});
}

template <class Weight>
void Dijkstra<Weight>::run(std::span<const Vertex> sources, Within<Weight> within,
                           std::span<const Vertex> targets) {
  for (const Vertex source : sources) state_->adjacency.check(source);
  for (const Vertex target : targets) state_->adjacency.check(target);
  const paths::TreeQuery<Weight> query{sources, within, targets};
  if (state_->search.attempt([&](auto& search) { return search.try_run(query); })) return;
  state_->search.widen().run_heap(query, {});
}

template <class Weight>
void Dijkstra<Weight>::run_textbook(Vertex source, const std::function<void(Vertex)>& on_settled) {
  state_->adjacency.check(source);
  state_->search.widen().run_heap({.sources = {&source, 1}}, on_settled);
}

template <class Weight>
std::optional<Distance<Weight>> Dijkstra<Weight>::distance(Vertex vertex) const {
  state_->adjacency.check(vertex);
  return state_->read([vertex](const auto& labels) -> std::optional<Distance<Weight>> {
    if (!labels[vertex].reached()) return std::nullopt;
    return labels[vertex].distance;
  });
}

template <class Weight>
std::optional<Vertex> Dijkstra<Weight>::predecessor(Vertex vertex) const {
  state_->adjacency.check(vertex);
  return state_->read([vertex](const auto& labels) -> std::optional<Vertex> {
    if (!labels[vertex].reached() || labels[vertex].parent() == vertex) return std::nullopt;
    return labels[vertex].parent();
  });
}

template <class Weight>
std::vector<Vertex> Dijkstra<Weight>::path(Vertex target) const {
  state_->adjacency.check(target);
  return state_->read([target](const auto& labels) { return labels.path(target); });
}

template <class Weight>
std::vector<Vertex> Dijkstra<Weight>::reached() const {
  // Sorting a vertex takes about as long as passing over this many labels.
  constexpr std::size_t kSortCost = 32;
  const std::size_t vertex_count = state_->adjacency.vertex_count();
  return state_->read([vertex_count](const auto& labels) {
    std::vector<Vertex> vertices;
    if (labels.reached().size() < vertex_count / kSortCost) {
      vertices.assign(labels.reached().begin(), labels.reached().end());
      std::sort(vertices.begin(), vertices.end());
      return vertices;
    }
    vertices.reserve(labels.reached().size());
    for (Vertex v = 0; v < vertex_count; ++v) {
      if (labels[v].reached()) vertices.push_back(v);
    }
    return vertices;
  });
}

template <class Weight>
void Dijkstra<Weight>::copy_distances(std::span<Distance<Weight>> out,
                                      Distance<Weight> unreachable) const {
  state_->check_size(out.size());
  state_->read([=](const auto& labels) {
    for (Vertex v = 0; v < out.size(); ++v) {
      out[v] = labels[v].reached() ? labels[v].distance : unreachable;
    }
  });
}

template <class Weight>
void Dijkstra<Weight>::copy_predecessors(std::span<Vertex> out) const {
  state_->check_size(out.size());
  state_->read([out](const auto& labels) {
    for (Vertex v = 0; v < out.size(); ++v) {
      out[v] = labels[v].reached() && labels[v].parent() != v ? labels[v].parent() : kNoVertex;
    }
  });
}

template <class Weight>
void Dijkstra<Weight>::copy_sources(std::span<Vertex> out) const {
  state_->check_size(out.size());
  std::fill(out.begin(), out.end(), kNoVertex);
  state_->read([out](const auto& labels) {
    for (const Vertex vertex : labels.reached()) {
      Vertex known = vertex;
      while (out[known] == kNoVertex && labels[known].parent() != known) {
        known = labels[known].parent();
      }
      const Vertex source = out[known] == kNoVertex ? known : out[known];
      for (Vertex v = vertex; out[v] == kNoVertex; v = labels[v].parent()) out[v] = source;
    }
  });
}

template class Dijkstra<std::uint32_t>;
template class Dijkstra<std::uint64_t>;
template class Dijkstra<double>;

}  // namespace voraz
