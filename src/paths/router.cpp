// Chooses the search for each query, and lends it its state.
#include <algorithm>
#include <atomic>
#include <unordered_set>

#include "paths/hierarchy/bucket_table.hpp"
#include "paths/hierarchy/contraction.hpp"
#include "paths/hierarchy/summit_search.hpp"
#include "paths/path_length.hpp"
#include "paths/router_access.hpp"
#include "paths/search_pool.hpp"
#include "paths/ties.hpp"
#include "system/batch.hpp"

namespace voraz {
namespace {

// A climb costs about as much as this many vertices of a plain search.
constexpr std::size_t kClimbCost = 256;
// What a table may hold in memory: deposits in buckets, or the cells of one made by columns.
constexpr std::size_t kMaxHeld = std::size_t{1} << 25;

// A table made by columns has no row to show until all of them are done, so they must be few.
constexpr std::size_t kMaxColumnsFirst = 64;
// The most that a thread's searches keep for each vertex.
constexpr std::size_t kSearchBytes = 56;

// `cost` is that of one query, in vertices searched. Cheap ones go several to a job.
Batch plan_batch(std::size_t queries, std::size_t cost, unsigned threads) {
  constexpr std::size_t kCostPerJob = 1 << 15;
  constexpr std::size_t kMaxQueriesPerJob = 64;
  return {queries, threads,
          std::clamp<std::size_t>(kCostPerJob / (cost + 1), 1, kMaxQueriesPerJob)};
}

// Of a search that has settled every vertex as near as the target.
template <class Weight>
std::vector<VertexPair> tight_arcs(const paths::Adjacency<Weight>& reversed,
                                   const Dijkstra<Weight>& search, Vertex target) {
  std::vector<VertexPair> arcs;
  std::unordered_set<Vertex> seen = {target};
  for (std::vector<Vertex> waiting = {target}; !waiting.empty();) {
    const Vertex head = waiting.back();
    waiting.pop_back();
    for (const auto& [tail, weight] : reversed.leaving(head)) {
      const auto before = search.distance(tail);
      Distance<Weight> sum;
      if (!before || !paths::checked_add<Distance<Weight>>(*before, weight, sum)) continue;
      if (sum != search.distance(head)) continue;
      arcs.push_back({tail, head});
      if (seen.insert(tail).second) waiting.push_back(tail);
    }
  }
  return arcs;
}

}  // namespace

template <class Weight>
struct Router<Weight>::State {
  using Sum = Distance<Weight>;
  using Row = std::vector<std::optional<Sum>>;

  explicit State(const Graph<Weight>& searched)
      : graph(searched), adjacency(paths::GraphAccess::adjacency(searched)) {}

  [[nodiscard]] bool can_climb() const { return preparation && preparation->usable; }

  void check(std::span<const Vertex> vertices) const {
    for (const Vertex vertex : vertices) adjacency.check(vertex);
  }

  // Calls work(search, index) for each query, with a search for each thread.
  template <class Search, class Input, class Work>
  void run_with(paths::SearchPool<Search>& pool, const Input& input, Batch batch,
                const Work& work) {
    batch.bytes_per_thread = kSearchBytes * graph.vertex_count();
    run_batch(batch, [&]() -> BatchWorker {
      return [&, search = pool.borrow(input)](std::size_t index) { return work(*search, index); };
    });
  }

  Route<Weight> route(paths::SummitSearch<Sum>& search, VertexPair ends, Within<Weight> within) {
    check({{ends.source, ends.target}});
    const auto distance = search.run(ends, paths::limit_of<Sum>(paths::with_slack(within)));
    if (!distance) return {};
    auto path = search.path();
    if (!path) return route(*pairs.borrow(graph), ends, within);
    return paths::measured_from_source(adjacency, {distance, std::move(*path)}, within);
  }

  Route<Weight> route(PairSearch<Weight>& search, VertexPair ends, Within<Weight> within) {
    return search.run(ends.source, ends.target, within);
  }

  // Each source of a table searches the whole core, and more slowly than the plain search would.
  [[nodiscard]] bool climbs_pay(std::size_t sources, std::size_t targets) const {
    if (!can_climb()) return false;
    const std::size_t core_links =
        hierarchy.leaving.all.size() - hierarchy.leaving.first[hierarchy.core_start];
    return core_links <= graph.arc_count() / 4 && targets <= kMaxHeld &&
           targets * kClimbCost <= sources * graph.vertex_count();
  }

  // False, with nothing visited, if the buckets would take too much memory.
  bool table_by_buckets(std::span<const Vertex> sources, std::span<const Vertex> targets,
                        const RowVisitor<Weight>& visit, const BatchOptions<Weight>& options) {
    using Table = paths::BucketTable<Sum>;
    const Sum limit = paths::limit_of<Sum>(options.within);
    std::vector<typename Table::Deposit> deposits;
    std::atomic<bool> too_many = false;
    const auto deposit = [&](paths::SummitSearch<Sum>& search, std::size_t column) -> InOrder {
      if (too_many) return {};
      auto found = Table::climb_from_target(search.backward(), hierarchy.rank_of[targets[column]],
                                            static_cast<std::uint32_t>(column), limit);
      return [&, found = std::move(found)] {
        if (deposits.size() + found.size() > kMaxHeld) too_many = true;
        if (!too_many) deposits.insert(deposits.end(), found.begin(), found.end());
      };
    };
    run_with(summits, hierarchy, plan_batch(targets.size(), kClimbCost, options.threads), deposit);
    if (too_many) return false;

    const Table table(std::move(deposits), targets.size(), limit);
    const auto collect = [&](paths::SummitSearch<Sum>& search, std::size_t index) {
      return visit(index, table.row(search.forward(), hierarchy.rank_of[sources[index]]));
    };
    const std::size_t cost = kClimbCost + targets.size();
    run_with(summits, hierarchy, plan_batch(sources.size(), cost, options.threads), collect);
    return true;
  }

  // With far fewer targets than sources, it is quicker to search backward from each target.
  void table_by_columns(std::span<const Vertex> sources, std::span<const Vertex> targets,
                        const RowVisitor<Weight>& visit, const BatchOptions<Weight>& options) {
    Row cells(sources.size() * targets.size());
    const auto fill = [&](std::size_t column, const Dijkstra<Weight>& search) {
      for (std::size_t row = 0; row < sources.size(); ++row) {
        cells[row * targets.size() + column] = search.distance(sources[row]);
      }
      return InOrder();
    };
    Router(graph.reversed()).trees(targets, sources, fill, options);
    run_batch(plan_batch(sources.size(), targets.size(), options.threads), [&]() -> BatchWorker {
      return [&](std::size_t row) {
        return visit(row, std::span(cells).subspan(row * targets.size(), targets.size()));
      };
    });
  }

  Graph<Weight> graph;
  const paths::Adjacency<Weight>& adjacency;
  std::optional<Preparation> preparation;
  paths::Hierarchy<Sum> hierarchy;  // empty without a preparation
  paths::SearchPool<Dijkstra<Weight>> trees;
  paths::SearchPool<PairSearch<Weight>> pairs;
  paths::SearchPool<paths::SummitSearch<Sum>> summits;
};

template <class Weight>
const paths::Hierarchy<Distance<Weight>>* paths::RouterAccess::hierarchy(
    const Router<Weight>& router) {
  return router.state_->preparation ? &router.state_->hierarchy : nullptr;
}

template <class Weight>
Router<Weight> paths::RouterAccess::prepared(const Graph<Weight>& graph,
                                             Hierarchy<Distance<Weight>> hierarchy) {
  Router<Weight> router(graph);
  router.state_->preparation = hierarchy.survey();
  router.state_->hierarchy = std::move(hierarchy);
  return router;
}

template <class Weight>
Router<Weight>::Router(const Graph<Weight>& graph) : state_(std::make_shared<State>(graph)) {}

template <class Weight>
const Graph<Weight>& Router<Weight>::graph() const noexcept {
  return state_->graph;
}

template <class Weight>
Router<Weight> Router<Weight>::prepare(const PrepareOptions& options) const {
  if (state_->preparation) return *this;
  return paths::RouterAccess::prepared(graph(),
                                       paths::contract(state_->adjacency, options).hierarchy);
}

template <class Weight>
std::optional<Preparation> Router<Weight>::preparation() const {
  return state_->preparation;
}

template <class Weight>
std::optional<Distance<Weight>> Router<Weight>::distance(Vertex source, Vertex target,
                                                         Within<Weight> within) const {
  if (!state_->can_climb()) return route(source, target, within).distance;
  state_->check({{source, target}});
  return state_->summits.borrow(state_->hierarchy)
      ->run({source, target}, paths::limit_of<Distance<Weight>>(within));
}

template <class Weight>
Route<Weight> Router<Weight>::route(Vertex source, Vertex target, Within<Weight> within) const {
  State& state = *state_;
  return state.can_climb()
             ? state.route(*state.summits.borrow(state.hierarchy), {source, target}, within)
             : state.route(*state.pairs.borrow(state.graph), {source, target}, within);
}

template <class Weight>
void Router<Weight>::routes(std::span<const VertexPair> pairs, const RouteVisitor<Weight>& visit,
                            const BatchOptions<Weight>& options) const {
  State& state = *state_;
  const auto find = [&](auto& search, std::size_t index) {
    return visit(index, state.route(search, pairs[index], options.within));
  };
  const auto batch = [&](std::size_t cost) {
    return plan_batch(pairs.size(), cost, options.threads);
  };
  if (state.can_climb()) {
    const std::size_t core = state.hierarchy.vertex_count() - state.hierarchy.core_start;
    state.run_with(state.summits, state.hierarchy, batch(kClimbCost + core), find);
  } else {
    state.run_with(state.pairs, state.graph, batch(state.graph.vertex_count()), find);
  }
}

template <class Weight>
void Router<Weight>::distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                               const RowVisitor<Weight>& visit,
                               const BatchOptions<Weight>& options) const {
  state_->check(sources);
  state_->check(targets);
  if (state_->climbs_pay(sources.size(), targets.size()) &&
      state_->table_by_buckets(sources, targets, visit, options)) {
    return;
  }
  // Doubles are always added from the source, so that a cell does not depend on the table's shape.
  const bool tall = std::is_integral_v<Weight> && sources.size() > 4 * targets.size() &&
                    targets.size() <= kMaxColumnsFirst &&
                    sources.size() * targets.size() <= kMaxHeld;
  if (tall || targets.empty()) return state_->table_by_columns(sources, targets, visit, options);
  const auto read_row = [&](std::size_t index, const Dijkstra<Weight>& search) {
    typename State::Row row(targets.size());
    for (std::size_t i = 0; i < targets.size(); ++i) row[i] = search.distance(targets[i]);
    return visit(index, row);
  };
  trees(sources, targets, read_row, options);
}

template <class Weight>
void Router<Weight>::nearest(std::span<const Vertex> sources,
                             const std::function<void(const Dijkstra<Weight>&)>& use,
                             Within<Weight> within) const {
  const auto search = state_->trees.borrow(graph());
  search->run(sources, within);
  use(*search);
}

template <class Weight>
void Router<Weight>::trees(std::span<const Vertex> sources, std::span<const Vertex> targets,
                           const TreeVisitor<Weight>& visit,
                           const BatchOptions<Weight>& options) const {
  const auto grow = [&](Dijkstra<Weight>& search, std::size_t index) {
    search.run(sources.subspan(index, 1), options.within, targets);
    return visit(index, search);
  };
  const std::size_t cost = graph().vertex_count() + targets.size();
  state_->run_with(state_->trees, graph(), plan_batch(sources.size(), cost, options.threads), grow);
}

template <class Weight>
TieCount Router<Weight>::ties(Vertex source, Vertex target, std::size_t limit,
                              const std::function<void(const Route<Weight>&)>& visit,
                              Within<Weight> within) const {
  const auto search = state_->trees.borrow(graph());
  search->run({&source, 1}, within, {&target, 1});
  const auto distance = search->distance(target);
  if (!distance) return {};
  // Arcs of zero weight may reach the target from vertices that were not yet settled.
  search->run({&source, 1}, distance);
  const paths::TightGraph tight(
      tight_arcs(paths::GraphAccess::adjacency(graph().reversed()), *search, target),
      {source, target});
  const std::size_t listed = tight.list_paths(limit, [&](std::vector<Vertex> path) {
    visit({distance, std::move(path)});
  });
  const std::string seen = std::to_string(listed);
  if (listed < limit) return {seen, true};
  TieCount count = tight.count_paths();
  if (std::pair(count.digits.size(), count.digits) < std::pair(seen.size(), seen)) {
    count.digits = seen;
  }
  return count;
}

template class Router<std::uint32_t>;
template class Router<std::uint64_t>;
template class Router<double>;

namespace paths {
template const Hierarchy<std::uint64_t>* RouterAccess::hierarchy(const Router<std::uint32_t>&);
template const Hierarchy<std::uint64_t>* RouterAccess::hierarchy(const Router<std::uint64_t>&);
template const Hierarchy<double>* RouterAccess::hierarchy(const Router<double>&);
template Router<std::uint32_t> RouterAccess::prepared(const Graph<std::uint32_t>&,
                                                      Hierarchy<std::uint64_t>);
template Router<std::uint64_t> RouterAccess::prepared(const Graph<std::uint64_t>&,
                                                      Hierarchy<std::uint64_t>);
template Router<double> RouterAccess::prepared(const Graph<double>&, Hierarchy<double>);
}  // namespace paths

}  // namespace voraz
