#include "paths/path_length.hpp"
#include "paths/two_way_search.hpp"
#include "paths/widening.hpp"

namespace voraz {

template <class Weight>
struct PairSearch<Weight>::State {
  explicit State(const Graph<Weight>& searched)
      : graph(searched),
        adjacency(paths::GraphAccess::adjacency(searched)),
        search(adjacency, paths::GraphAccess::adjacency(searched.reversed())) {}

  Graph<Weight> graph;  // keeps both adjacencies alive
  const paths::Adjacency<Weight>& adjacency;
  paths::Widening<paths::TwoWaySearch, Weight> search;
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
  return run(source, target, std::nullopt);
}

template <class Weight>
Route<Weight> PairSearch<Weight>::run(Vertex source, Vertex target, Within<Weight> within) {
  state_->adjacency.check(source);
  state_->adjacency.check(target);
  const VertexPair ends{source, target};
  const Within<Weight> limit = paths::with_slack(within);
  if (!state_->search.attempt([&](auto& search) { return search.try_run(ends, limit); })) {
    state_->search.widen().run_heap(ends, limit);
  }
  return paths::measured_from_source(
      state_->adjacency, state_->search.read([](const auto& search) { return search.route(); }),
      within);
}

template class PairSearch<std::uint32_t>;
template class PairSearch<std::uint64_t>;
template class PairSearch<double>;

}  // namespace voraz
