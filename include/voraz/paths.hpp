// Shortest paths in graphs with non-negative weights. Weight is std::uint32_t, std::uint64_t or
// double. A query always gives the same path, whatever ran before it and on any number of threads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "voraz/error.hpp"
#include "voraz/export.h"

namespace voraz {

using Vertex = std::uint32_t;

inline constexpr Vertex kNoVertex = std::numeric_limits<Vertex>::max();
inline constexpr std::size_t kMaxVertices = 1'000'000'000;
inline constexpr std::size_t kMaxArcs = 4'000'000'000;  // an undirected edge counts twice

// Integer weights are summed exactly, in 64 bits.
template <class Weight>
using Distance = std::conditional_t<std::is_floating_point_v<Weight>, double, std::uint64_t>;

template <class Weight>
struct Arc {
  Vertex tail;
  Vertex head;
  Weight weight;
};

enum class Direction { directed, undirected };

// An arc's index in the list that its graph was made from. Keeping them costs 4 bytes an arc.
using ArcId = std::uint32_t;
enum class ArcIds { dropped, kept };

namespace paths {
struct GraphAccess;
}

// Immutable, so threads can share it. Copies share the arcs.
template <class Weight>
class VORAZ_API Graph {
  static_assert(std::is_same_v<Weight, std::uint32_t> || std::is_same_v<Weight, std::uint64_t> ||
                std::is_same_v<Weight, double>);

 public:
  // Vertices are 0 to vertex_count - 1. Loops and infinite weights are left out, as no shortest
  // path uses them. Throws bad_input for a negative or NaN weight or a vertex out of range.
  Graph(std::size_t vertex_count, std::span<const Arc<Weight>> arcs,
        Direction direction = Direction::directed);
  Graph(std::size_t vertex_count, std::span<const Arc<Weight>> arcs, Direction direction,
        ArcIds ids);

  [[nodiscard]] std::size_t vertex_count() const noexcept;
  [[nodiscard]] std::size_t arc_count() const noexcept;
  [[nodiscard]] Direction direction() const noexcept;

  // In order of tail. An undirected edge appears once in each direction.
  [[nodiscard]] std::vector<Arc<Weight>> arcs() const;

  // The id of each of arcs(). Empty if ids were dropped.
  [[nodiscard]] std::span<const ArcId> arc_ids() const noexcept;
  [[nodiscard]] bool has_arc_ids() const noexcept;

  // The arc that a path takes between two neighbours: the cheapest, and of those the first given.
  // Throws invalid_argument if ids were dropped, and not_found if there is no such arc.
  [[nodiscard]] ArcId arc_id(Vertex tail, Vertex head) const;
  [[nodiscard]] std::vector<ArcId> arc_ids_along(std::span<const Vertex> path) const;

  // Every arc turned round; built on first use. A search of it from B gives the distances to B,
  // and its predecessors are the next vertices on the way there.
  [[nodiscard]] Graph reversed() const;

 private:
  friend struct paths::GraphAccess;
  struct State;
  Graph(std::shared_ptr<State> state, bool reversed);

  std::shared_ptr<State> state_;
  bool reversed_ = false;
};

// The greatest distance of interest, if there is one. Whatever lies further counts as unreachable.
template <class Weight>
using Within = std::optional<Distance<Weight>>;

// Paths from a source to every vertex. Reusable state: keep one per thread.
// Every member throws not_found for a vertex out of range.
template <class Weight>
class VORAZ_API Dijkstra {
 public:
  explicit Dijkstra(const Graph<Weight>& graph);
  Dijkstra(Dijkstra&&) noexcept;
  Dijkstra& operator=(Dijkstra&&) noexcept;
  ~Dijkstra();

  // Throws overflow if the distance of some vertex does not fit in Distance<Weight>.
  void run(Vertex source);

  // One search from all the sources, which finds each vertex's path from the nearest of them.
  // Given targets, it stops once they are settled, and only their results are final.
  void run(std::span<const Vertex> sources, Within<Weight> within = {},
           std::span<const Vertex> targets = {});

  // The textbook search, with an indexed heap: the same distances, more slowly. Among equals it
  // settles the lowest vertex first. `on_settled` is called once the arcs of a vertex have been
  // relaxed, and may read the tentative distances.
  void run_textbook(Vertex source, const std::function<void(Vertex)>& on_settled = {});

  // Empty if the vertex is unreachable. The source has no predecessor.
  [[nodiscard]] std::optional<Distance<Weight>> distance(Vertex vertex) const;
  [[nodiscard]] std::optional<Vertex> predecessor(Vertex vertex) const;
  [[nodiscard]] std::vector<Vertex> path(Vertex target) const;  // both ends included

  // The vertices that have a distance, in rising order. Its cost follows their number.
  [[nodiscard]] std::vector<Vertex> reached() const;

  // The whole result; `out` has one element per vertex.
  void copy_distances(std::span<Distance<Weight>> out, Distance<Weight> unreachable) const;
  void copy_predecessors(std::span<Vertex> out) const;  // kNoVertex where there is none
  void copy_sources(std::span<Vertex> out) const;       // where each path starts, or kNoVertex

 private:
  struct State;
  std::unique_ptr<State> state_;
};

template <class Weight>
struct Route {
  std::optional<Distance<Weight>> distance;  // empty if the target is unreachable
  std::vector<Vertex> path;                  // both ends included
};

// One path, searched from both ends until they meet. Reusable state: keep one per thread.
template <class Weight>
class VORAZ_API PairSearch {
 public:
  explicit PairSearch(const Graph<Weight>& graph);
  PairSearch(PairSearch&&) noexcept;
  PairSearch& operator=(PairSearch&&) noexcept;
  ~PairSearch();

  // Throws not_found for a vertex out of range, and overflow if this distance does not fit.
  Route<Weight> run(Vertex source, Vertex target);
  Route<Weight> run(Vertex source, Vertex target, Within<Weight> within);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct VertexPair {
  Vertex source;
  Vertex target;
};

// Batches call a visitor with each query's index and result, from several threads at once and in
// any order. What it returns, unless empty, is then called on the caller's thread in the order of
// the queries. Only a few queries per thread are in flight. The first exception in that order ends
// the batch and reaches the caller.
using InOrder = std::function<void()>;
template <class Weight>
using TreeVisitor = std::function<InOrder(std::size_t index, const Dijkstra<Weight>& tree)>;
template <class Weight>
using RouteVisitor = std::function<InOrder(std::size_t index, const Route<Weight>& route)>;

// All pairs, or a block of its rows. Zero threads means one per core.
template <class Weight>
VORAZ_API void search_sources(const Graph<Weight>& graph, std::span<const Vertex> sources,
                              const std::type_identity_t<TreeVisitor<Weight>>& visit,
                              unsigned threads = 0);

template <class Weight>
VORAZ_API void search_pairs(const Graph<Weight>& graph, std::span<const VertexPair> pairs,
                            const std::type_identity_t<RouteVisitor<Weight>>& visit,
                            unsigned threads = 0);

}  // namespace voraz
