// Builds a hierarchy in rounds. Each round contracts every vertex that is cheaper to contract than
// all its neighbours. No two of those are adjacent, so their shortcuts can be found at once, on a
// graph that does not change meanwhile (Vetter, 2009).
//
// Contraction pays only while the graph thins out, as a road network does. Once it grows denser
// instead, or has used up its allowance of work, what is left becomes the core.
#include "paths/hierarchy/contraction.hpp"

#include <atomic>
#include <numeric>

#include "paths/hierarchy/ranking.hpp"
#include "paths/hierarchy/witness_search.hpp"
#include "voraz/detail/threads.hpp"

namespace voraz::paths {
namespace {

// The arcs that one witness search may look at, for each successor of the vertex: few for an
// estimate, and more for real shortcuts.
constexpr std::size_t kEstimatePatience = 50;
constexpr std::size_t kContractPatience = 250;

// The work allowed for each arc of the graph, and what each arc by which it shrinks earns on top.
// Roads take a few hundred and grids more, and random graphs, which do not shrink, soon run out.
constexpr std::uint64_t kWorkPerArc = 600;
constexpr std::uint64_t kWorkPerArcRemoved = 3000;
// A vertex is left for the core while its shortcuts would outnumber its arcs by this much.
constexpr std::size_t kMaxGrowth = 8;

constexpr std::uint64_t kNever = UINT64_MAX;

// A shortcut that contracting some vertex is expected to add.
struct Need {
  Vertex tail;
  Vertex head;
  std::uint32_t hops;
};

template <class Sum>
class Contraction {
 public:
  Contraction(Remainder<Sum> graph, const PrepareOptions& options)
      : graph_(std::move(graph)),
        options_(options),
        waiting_(graph_.stage.size()),
        needs_(waiting_.size()),
        cost_(waiting_.size()),
        level_(waiting_.size()),
        touched_(waiting_.size()) {
    std::iota(waiting_.begin(), waiting_.end(), 0);
  }

  Contracted<Sum> run() {
    std::uint64_t fewest_arcs = count_arcs();
    allowance_ = kWorkPerArc * (fewest_arcs + waiting_.size());
    for (std::vector<Vertex> changed = waiting_; !waiting_.empty();) {
      estimate_costs(changed);
      const std::vector<Vertex> chosen = choose();
      if (chosen.empty() || exhausted_) break;
      changed = contract(chosen);
      const std::uint64_t arcs = count_arcs();
      if (arcs < fewest_arcs) allowance_ += kWorkPerArcRemoved * (fewest_arcs - arcs);
      fewest_arcs = std::min(fewest_arcs, arcs);
      if (arcs > fewest_arcs + fewest_arcs / 3 + WitnessSearch<Sum>::kMaxDegree) break;
    }
    return {finish(), work_};
  }

 private:
  // Calls work(search, part) on every thread for parts of the list, and then what it returns, in
  // order. Parts past the allowance are left out; where that falls does not depend on the threads.
  template <class Work>
  void in_parts(std::span<const Vertex> vertices, const Work& work) {
    const std::size_t size = std::clamp<std::size_t>(vertices.size() / 64, 1, 512);
    const std::size_t parts = (vertices.size() + size - 1) / size;
    run_in_order(parts, options_.threads, [&](std::size_t part) -> InOrder {
      if (exhausted_) return {};
      const auto search = std::make_unique<WitnessSearch<Sum>>(graph_);
      const std::span<const Vertex> rest = vertices.subspan(part * size);
      InOrder keep = work(*search, rest.first(std::min(size, rest.size())));
      return [this, keep = std::move(keep), spent = search->work()] {
        if (exhausted_) return;
        if (keep) keep();
        work_ += spent;
        exhausted_ = work_ > allowance_;
        if (options_.on_progress) options_.on_progress(order_.size());
      };
    });
  }

  void estimate_costs(std::span<const Vertex> vertices) {
    in_parts(vertices, [this](WitnessSearch<Sum>& search, std::span<const Vertex> part) {
      std::vector<Shortcut<Sum>> shortcuts;
      for (const Vertex vertex : part) cost_[vertex] = estimate_cost(vertex, search, shortcuts);
      return InOrder();
    });
  }

  // Contraction keeps distances, so whether two old neighbours need a shortcut does not change.
  // Searching only from the new ones saves most of the work.
  // False, with the new ones left new, if there would be too many.
  bool revise_needs(Vertex vertex, std::size_t most, WitnessSearch<Sum>& search,
                    std::vector<Shortcut<Sum>>& shortcuts) {
    const auto is_old = [](const Neighbours<Sum>& neighbours, Vertex end) {
      const Neighbour<Sum>* const found = find(neighbours, end);
      return found != nullptr && !found->is_new;
    };
    std::vector<Need>& needs = needs_[vertex];
    std::erase_if(needs, [&](const Need& need) {
      return !is_old(graph_.before(vertex), need.tail) ||
             !is_old(graph_.successors[vertex], need.head);
    });
    shortcuts.clear();
    search.find_shortcuts(vertex, Pairs::with_a_new_neighbour, kEstimatePatience, shortcuts);
    if (needs.size() + shortcuts.size() > most) return false;
    needs.reserve(needs.size() + shortcuts.size());
    for (const auto& [tail, head] : shortcuts) needs.push_back({tail, head.vertex, head.hops});
    graph_.for_each_list(vertex, [](Neighbours<Sum>& neighbours) {
      for (Neighbour<Sum>& neighbour : neighbours) neighbour.is_new = false;
    });
    return true;
  }

  // An estimate for a busy vertex is costly, and is not needed while a far quieter neighbour is
  // bound to go first. Without this, the hubs of a social network would use up the allowance.
  [[nodiscard]] bool can_wait(Vertex vertex) const {
    constexpr std::size_t kBusy = 24;
    constexpr std::size_t kFarQuieter = 4;
    const Neighbours<Sum>& successors = graph_.successors[vertex];
    return successors.size() > kBusy && std::ranges::any_of(successors, [&](const auto& other) {
             return graph_.successors[other.vertex].size() * kFarQuieter < successors.size();
           });
  }

  // Low where contracting would add few and short shortcuts for the arcs that it removes, and
  // where little has been contracted below, which keeps the hierarchy shallow.
  std::uint64_t estimate_cost(Vertex vertex, WitnessSearch<Sum>& search,
                              std::vector<Shortcut<Sum>>& shortcuts) {
    constexpr std::uint64_t kUnit = 1024;
    std::uint64_t removed = 0;
    std::uint64_t removed_hops = 0;
    bool is_hub = false;
    graph_.for_each_list(vertex, [&](const Neighbours<Sum>& neighbours) {
      is_hub |= neighbours.size() > WitnessSearch<Sum>::kMaxDegree;
      removed += neighbours.size();
      for (const Neighbour<Sum>& neighbour : neighbours) removed_hops += neighbour.hops;
    });
    if (is_hub || can_wait(vertex) ||
        !revise_needs(vertex, kMaxGrowth * removed, search, shortcuts))
      return kNever;
    const std::vector<Need>& needs = needs_[vertex];
    std::uint64_t added_hops = 0;
    for (const Need& need : needs) added_hops += need.hops;
    return kUnit * level_[vertex] / 3 + kUnit * (needs.size() + 1) / (removed + 1) +
           kUnit * (added_hops + 1) / (removed_hops + 1);
  }

  // Equal costs are ordered by a hash, so that a uniform chain does not go one vertex a round.
  [[nodiscard]] std::pair<std::uint64_t, Vertex> precedence(Vertex vertex) const {
    const Vertex mixed = vertex * 0x9E3779B1U;
    return {cost_[vertex], (mixed ^ mixed >> 15) * 0x85EBCA6BU};
  }

  std::vector<Vertex> choose() {
    std::vector<Vertex> chosen;
    if (exhausted_) return chosen;
    for (const Vertex vertex : waiting_) {
      bool is_least = cost_[vertex] != kNever;
      graph_.for_each_list(vertex, [&](const Neighbours<Sum>& neighbours) {
        is_least = is_least && std::all_of(neighbours.begin(), neighbours.end(), [&](auto& other) {
                     return precedence(vertex) < precedence(other.vertex);
                   });
      });
      if (is_least) chosen.push_back(vertex);
    }
    return chosen;
  }

  // Returns the vertices that lost a neighbour.
  std::vector<Vertex> contract(std::span<const Vertex> chosen) {
    for (const Vertex vertex : chosen) graph_.stage[vertex] = Stage::chosen;
    const std::size_t earlier = order_.size();
    std::vector<Shortcut<Sum>> shortcuts;
    in_parts(chosen, [&](WitnessSearch<Sum>& search, std::span<const Vertex> part) -> InOrder {
      std::vector<Shortcut<Sum>> found;
      for (const Vertex vertex : part)
        search.find_shortcuts(vertex, Pairs::all, kContractPatience, found);
      return [&, part, found = std::move(found)] {
        order_.insert(order_.end(), part.begin(), part.end());
        shortcuts.insert(shortcuts.end(), found.begin(), found.end());
      };
    });

    std::vector<Vertex> changed;
    for (const Vertex vertex : std::span(order_).subspan(earlier)) retire(vertex, changed);
    std::erase_if(waiting_, [this](Vertex vertex) { return is_contracted(vertex); });
    std::sort(changed.begin(), changed.end());
    for (const Vertex vertex : changed) {
      touched_[vertex] = false;
      graph_.for_each_list(vertex, [this](Neighbours<Sum>& neighbours) {
        std::erase_if(neighbours,
                      [this](const auto& other) { return is_contracted(other.vertex); });
      });
    }
    for (auto [tail, head] : shortcuts) {
      graph_.successors[tail].push_back(head);
      std::swap(tail, head.vertex);
      (graph_.symmetric() ? graph_.successors : graph_.predecessors)[tail].push_back(head);
    }
    for (const Vertex vertex : changed) graph_.for_each_list(vertex, keep_cheapest<Sum>);
    return changed;
  }

  [[nodiscard]] bool is_contracted(Vertex vertex) const {
    return graph_.stage[vertex] == Stage::contracted;
  }

  // The vertex keeps its lists, which are now its links.
  void retire(Vertex vertex, std::vector<Vertex>& changed) {
    graph_.stage[vertex] = Stage::contracted;
    needs_[vertex] = std::vector<Need>();
    graph_.for_each_list(vertex, [&](const Neighbours<Sum>& neighbours) {
      for (const Neighbour<Sum>& other : neighbours) {
        level_[other.vertex] = std::max(level_[other.vertex], level_[vertex] + 1);
        if (!touched_[other.vertex]) changed.push_back(other.vertex);
        touched_[other.vertex] = true;
      }
    });
  }

  // A round looks at every arc that remains, so this counts as work too.
  std::uint64_t count_arcs() {
    std::uint64_t arcs = 0;
    for (const Vertex vertex : waiting_) arcs += graph_.successors[vertex].size();
    work_ += arcs + waiting_.size();
    return arcs;
  }

  Links<Sum> to_links(std::vector<Neighbours<Sum>> lists, const Hierarchy<Sum>& ranked) const {
    const BigArray<Rank>& rank_of = ranked.rank_of;
    std::size_t count = 0;
    for (const Neighbours<Sum>& list : lists) count += list.size();
    if (count > kMaxArcs) {
      throw Error(ErrorKind::limit, "a prepared graph has at most " + std::to_string(kMaxArcs) +
                                        " arcs and shortcuts");
    }
    Links<Sum> links{BigArray<std::uint32_t>(order_.size() + 1), BigArray<Link<Sum>>(count)};
    Link<Sum>* next = links.all.data();
    links.first[0] = 0;
    for (Rank rank = 0; rank < order_.size(); ++rank) {
      Link<Sum>* const first = next;
      for (const Neighbour<Sum>& other : lists[ranked.vertex_at[rank]]) {
        const Rank middle = other.middle == kNoVertex ? kNoVertex : rank_of[other.middle];
        *next++ = {other.weight, rank_of[other.vertex], middle};
      }
      std::sort(first, next, [](const auto& a, const auto& b) { return a.other < b.other; });
      links.first[rank + 1] = static_cast<std::uint32_t>(next - links.all.data());
    }
    return links;
  }

  Hierarchy<Sum> finish() {
    Hierarchy<Sum> hierarchy;
    hierarchy.core_start = static_cast<Rank>(order_.size());
    hierarchy.symmetric = graph_.symmetric();
    order_.insert(order_.end(), waiting_.begin(), waiting_.end());
    hierarchy.vertex_at = rank_for_locality(graph_, order_, hierarchy.core_start);
    hierarchy.rank_of = BigArray<Rank>(order_.size());
    for (Rank rank = 0; rank < order_.size(); ++rank) {
      hierarchy.rank_of[hierarchy.vertex_at[rank]] = rank;
    }
    hierarchy.leaving = to_links(std::move(graph_.successors), hierarchy);
    if (!hierarchy.symmetric) {
      hierarchy.entering = to_links(std::move(graph_.predecessors), hierarchy);
    }
    return hierarchy;
  }

  Remainder<Sum> graph_;
  const PrepareOptions& options_;
  std::vector<Vertex> waiting_;
  std::vector<Vertex> order_;  // of contraction
  std::vector<std::vector<Need>> needs_;
  std::vector<std::uint64_t> cost_;
  std::vector<std::uint32_t> level_;  // the longest chain of contracted neighbours below
  std::vector<bool> touched_;
  std::uint64_t work_ = 0;
  std::uint64_t allowance_ = 0;
  std::atomic<bool> exhausted_ = false;
};

template <class Weight, class Sum = Distance<Weight>>
Remainder<Sum> to_remainder(const Adjacency<Weight>& graph) {
  const std::size_t size = graph.vertex_count();
  Remainder<Sum> remainder{
      std::vector<Neighbours<Sum>>(size), {}, std::vector(size, Stage::waiting)};
  auto& successors = remainder.successors;
  for (Vertex tail = 0; tail < size; ++tail) {
    successors[tail].reserve(graph.leaving(tail).size());
    for (const OutArc<Weight>& arc : graph.leaving(tail)) {
      successors[tail].push_back({arc.weight, arc.head, kNoVertex, 1});
    }
    keep_cheapest(successors[tail]);
  }
  const auto has_twin = [&](Vertex tail, const Neighbour<Sum>& head) {
    const Neighbour<Sum>* const twin = find(successors[head.vertex], tail);
    return twin != nullptr && twin->weight == head.weight;
  };
  bool symmetric = true;
  for (Vertex tail = 0; symmetric && tail < size; ++tail) {
    for (const Neighbour<Sum>& head : successors[tail]) symmetric &= has_twin(tail, head);
  }
  if (symmetric) return remainder;
  remainder.predecessors.resize(size);
  for (Vertex tail = 0; tail < size; ++tail) {
    for (const Neighbour<Sum>& head : successors[tail]) {
      remainder.predecessors[head.vertex].push_back({head.weight, tail, kNoVertex, 1});
    }
  }
  return remainder;
}

}  // namespace

template <class Weight>
Contracted<Distance<Weight>> contract(const Adjacency<Weight>& graph,
                                      const PrepareOptions& options) {
  return Contraction<Distance<Weight>>(to_remainder(graph), options).run();
}

template Contracted<std::uint64_t> contract(const Adjacency<std::uint32_t>&, const PrepareOptions&);
template Contracted<std::uint64_t> contract(const Adjacency<std::uint64_t>&, const PrepareOptions&);
template Contracted<double> contract(const Adjacency<double>&, const PrepareOptions&);

}  // namespace voraz::paths
