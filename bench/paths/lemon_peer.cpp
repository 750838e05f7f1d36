#include <lemon/bin_heap.h>
#include <lemon/bucket_heap.h>
#include <lemon/dijkstra.h>
#include <lemon/fib_heap.h>
#include <lemon/pairing_heap.h>
#include <lemon/quad_heap.h>
#include <lemon/radix_heap.h>
#include <lemon/static_graph.h>

#include <memory>

#include "paths/peers.hpp"

namespace voraz::bench {
namespace {

using Digraph = lemon::StaticDigraph;
using Lengths = Digraph::ArcMap<int>;
using Positions = Digraph::NodeMap<int>;

// The bucket heap takes memory for every distance up to the farthest.
constexpr std::uint64_t kMaxBucketHeapDistance = 100'000'000;

// A flat array, like LEMON's own predecessor map, which does not compile as C++20.
struct Predecessors {
  using Key = Digraph::Node;
  using Value = Digraph::Arc;

  void set(Key node, Value arc) { arcs[Digraph::id(node)] = arc; }
  Value operator[](Key node) const { return arcs[Digraph::id(node)]; }

  std::vector<Value> arcs;
};

template <class ChosenHeap>
struct Traits : lemon::DijkstraDefaultTraits<Digraph, Lengths> {
  using Heap = ChosenHeap;
  using PredMap = Predecessors;

  static Heap* createHeap(Positions& positions) { return new Heap(positions); }
  static PredMap* createPredMap(const Digraph& graph) {
    return new PredMap{std::vector<Digraph::Arc>(graph.nodeNum())};
  }
};

struct Weighted {
  Digraph graph;
  Lengths lengths{graph};
};

template <class Heap>
Searcher searcher(const char* name, const std::shared_ptr<Weighted>& weighted) {
  struct State {
    explicit State(std::shared_ptr<Weighted> shared)
        : owner(std::move(shared)), search(owner->graph, owner->lengths) {}

    std::shared_ptr<Weighted> owner;
    lemon::Dijkstra<Digraph, Lengths, Traits<Heap>> search;
  };
  const auto state = std::make_shared<State>(weighted);
  return {name,
          [state](Vertex source) { state->search.run(Digraph::node(static_cast<int>(source))); },
          [state](Vertex vertex) -> std::optional<std::uint64_t> {
            const Digraph::Node node = Digraph::node(static_cast<int>(vertex));
            if (!state->search.reached(node)) return std::nullopt;
            return state->search.dist(node);
          }};
}

}  // namespace

std::vector<Searcher> lemon_searchers(const test::Network& network, std::uint64_t farthest) {
  std::vector<std::pair<int, int>> ends;
  ends.reserve(network.arcs.size());
  for (const auto& arc : network.arcs) ends.emplace_back(arc.tail, arc.head);
  const auto weighted = std::make_shared<Weighted>();
  weighted->graph.build(static_cast<int>(network.vertex_count), ends.begin(), ends.end());
  for (int i = 0; i < weighted->graph.arcNum(); ++i) {
    weighted->lengths[Digraph::arc(i)] = static_cast<int>(network.arcs[i].weight);
  }
  std::vector<Searcher> searchers = {
      searcher<lemon::BinHeap<int, Positions>>("binary", weighted),
      searcher<lemon::QuadHeap<int, Positions>>("4-ary", weighted),
      searcher<lemon::RadixHeap<Positions>>("radix", weighted),
      searcher<lemon::PairingHeap<int, Positions>>("pairing", weighted),
      searcher<lemon::FibHeap<int, Positions>>("Fibonacci", weighted)};
  if (farthest <= kMaxBucketHeapDistance) {
    searchers.push_back(searcher<lemon::BucketHeap<Positions>>("bucket", weighted));
  }
  return searchers;
}

}  // namespace voraz::bench
