// Every question that can be asked of a graph, from any number of threads, with or without
// preparation. docs/paths.md has examples.
#pragma once

#include <string>

#include "voraz/paths.hpp"

namespace voraz {

namespace paths {
struct RouterAccess;
}

struct PrepareOptions {
  unsigned threads = 0;  // zero means one per core; the result is the same on any number
  // Called often, on the caller's thread, with the number of vertices contracted so far. An
  // exception from it ends the preparation and reaches the caller.
  std::function<void(std::size_t contracted)> on_progress = {};
};

// What preparing a graph came to.
struct Preparation {
  std::size_t shortcuts = 0;
  // The vertices that were left out of the hierarchy. Queries search among them in the plain way,
  // so a graph that is mostly core gains little.
  std::size_t core_vertices = 0;
  // False if the weights are so large that sums of shortcuts might not fit. Queries are then
  // answered as if the graph had not been prepared.
  bool usable = true;
};

template <class Weight>
struct BatchOptions {
  Within<Weight> within = {};
  unsigned threads = 0;  // zero means one per core
};

// One distance for each target, empty where there is none.
template <class Weight>
using RowVisitor =
    std::function<InOrder(std::size_t index, std::span<const std::optional<Distance<Weight>>> row)>;

// How many shortest paths a pair has.
struct TieCount {
  std::string digits = "0";  // in decimal, as a small grid has more than 2^64
  // Counting the ways through cycles of zero weight can take exponential time, and is then cut
  // short: there are at least this many.
  bool exact = true;
};

// Immutable, so threads can share it, and copies share everything. It keeps the search state that
// its queries have needed, one for each that ran at once, so a short query costs little.
//
// Queries throw not_found for a vertex out of range, and overflow for a distance that does not
// fit. Batches treat their visitors as search_sources() does.
template <class Weight>
class VORAZ_API Router {
 public:
  explicit Router(const Graph<Weight>& graph);

  [[nodiscard]] const Graph<Weight>& graph() const noexcept;

  // Builds a contraction hierarchy, with which distance(), route(), routes() and distances() take
  // microseconds on a road network. The other queries are the same with it or without.
  [[nodiscard]] Router prepare(const PrepareOptions& options = {}) const;
  [[nodiscard]] std::optional<Preparation> preparation() const;

  [[nodiscard]] std::optional<Distance<Weight>> distance(Vertex source, Vertex target,
                                                         Within<Weight> within = {}) const;
  [[nodiscard]] Route<Weight> route(Vertex source, Vertex target, Within<Weight> within = {}) const;
  void routes(std::span<const VertexPair> pairs, const RouteVisitor<Weight>& visit,
              const BatchOptions<Weight>& options = {}) const;

  // A table, with a row of distances for each source.
  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 const RowVisitor<Weight>& visit, const BatchOptions<Weight>& options = {}) const;

  // One search from all the sources, lent to `use`. See Dijkstra::run().
  void nearest(std::span<const Vertex> sources,
               const std::function<void(const Dijkstra<Weight>&)>& use,
               Within<Weight> within = {}) const;

  // One search from each source: as far as the targets, or everywhere if there are none.
  void trees(std::span<const Vertex> sources, std::span<const Vertex> targets,
             const TreeVisitor<Weight>& visit, const BatchOptions<Weight>& options = {}) const;

  // Visits up to `limit` of the shortest paths, in dictionary order of their vertices' numbers, and
  // counts them all. No path repeats a vertex, and parallel arcs do not make paths differ.
  TieCount ties(Vertex source, Vertex target, std::size_t limit,
                const std::function<void(const Route<Weight>&)>& visit,
                Within<Weight> within = {}) const;

 private:
  friend struct paths::RouterAccess;
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace voraz
