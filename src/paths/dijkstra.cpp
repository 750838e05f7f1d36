#include "paths/tree_search.hpp"

namespace voraz {

// Labels with 32-bit distances take half the cache, so integer graphs use them until a query comes
// near their limit. A narrow search that ends has done exactly what a wide one would have done.
template <class Weight>
struct Dijkstra<Weight>::State {
  using Wide = paths::TreeSearch<Weight, Distance<Weight>>;
  using Narrow = std::conditional_t<std::is_integral_v<Weight>,
                                    paths::TreeSearch<Weight, std::uint32_t>, Wide>;

  explicit State(const Graph<Weight>& searched)
      : graph(searched), adjacency(paths::GraphAccess::adjacency(searched)) {
    if (std::is_integral_v<Weight> && adjacency.max_weight < Weight{1U << 31}) {
      narrow = std::make_unique<Narrow>(adjacency);
    } else {
      widen();
    }
  }

  Wide& widen() {
    if (!wide) wide = std::make_unique<Wide>(adjacency);
    narrow.reset();
    return *wide;
  }

  template <class Read>
  auto read(const Read& from_labels) const {
    return narrow ? from_labels(narrow->labels()) : from_labels(wide->labels());
  }

  void check_size(std::size_t size) const {
    if (size != adjacency.vertex_count()) {
      throw Error(ErrorKind::invalid_argument, "the array must have one element per vertex");
    }
  }

  Graph<Weight> graph;  // keeps the adjacency alive
  const paths::Adjacency<Weight>& adjacency;
  std::unique_ptr<Narrow> narrow;
  std::unique_ptr<Wide> wide;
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
  state_->adjacency.check(source);
  if (state_->narrow && state_->narrow->try_run(source)) return;
  if (!state_->widen().try_run(source)) run_textbook(source);
}

template <class Weight>
void Dijkstra<Weight>::run_textbook(Vertex source, const std::function<void(Vertex)>& on_settled) {
  state_->adjacency.check(source);
  state_->widen().run_heap(source, on_settled);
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

template class Dijkstra<std::uint32_t>;
template class Dijkstra<std::uint64_t>;
template class Dijkstra<double>;

}  // namespace voraz
