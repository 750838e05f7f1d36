// One graph's queries, whatever its weight type. Any number of threads may share a Searcher.
#pragma once

#include <bit>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "voraz/paths.hpp"

namespace voraz::python {

// Search state is costly to set up, so each query borrows some that an earlier one left.
template <class Search>
class Pool {
 public:
  template <class Weight, class Use>
  void lend(const Graph<Weight>& graph, const Use& use) {
    std::unique_ptr<Search> search;
    {
      const std::lock_guard lock(mutex_);
      if (!idle_.empty()) {
        search = std::move(idle_.back());
        idle_.pop_back();
      }
    }
    if (!search) search = std::make_unique<Search>(graph);
    use(*search);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(search));
  }

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<Search>> idle_;
};

// Distances are written as doubles, or, if `exact` and the weights are integers, as integers.
template <class Weight>
class Searcher {
 public:
  using Distances = std::span<Distance<Weight>>;

  explicit Searcher(Graph<Weight> graph) : graph_(std::move(graph)) {}

  [[nodiscard]] const Graph<Weight>& graph() const { return graph_; }

  void tree(Vertex source, Distances distances, std::span<Vertex> predecessors, bool exact) {
    trees_.lend(graph_, [&](Dijkstra<Weight>& search) {
      search.run(source);
      copy_row(search, distances, exact);
      search.copy_predecessors(predecessors);
    });
  }

  void rows(std::span<const Vertex> sources, Distances matrix, bool exact, unsigned threads) const {
    const std::size_t width = graph_.vertex_count();
    if (matrix.size() != sources.size() * width) {
      throw Error(ErrorKind::invalid_argument, "the array must have one row per source");
    }
    const auto copy = [&](std::size_t row, const Dijkstra<Weight>& search) {
      copy_row(search, matrix.subspan(row * width, width), exact);
      return InOrder();
    };
    search_sources(graph_, sources, copy, threads);
  }

  std::vector<Route<Weight>> routes(std::span<const VertexPair> pairs, unsigned threads) {
    std::vector<Route<Weight>> found(pairs.size());
    if (pairs.size() == 1) {
      pairs_.lend(graph_, [&](PairSearch<Weight>& search) {
        found[0] = search.run(pairs[0].source, pairs[0].target);
      });
      return found;
    }
    const auto keep = [&](std::size_t index, const Route<Weight>& route) {
      found[index] = route;
      return InOrder();
    };
    search_pairs(graph_, pairs, keep, threads);
    return found;
  }

 private:
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  static void copy_row(const Dijkstra<Weight>& search, Distances row, bool exact) {
    if constexpr (std::is_floating_point_v<Weight>) {
      search.copy_distances(row, kInfinity);
    } else {
      constexpr std::uint64_t kUnreachable = std::numeric_limits<std::uint64_t>::max();
      constexpr std::uint64_t kLargestExactDouble = std::uint64_t{1} << 53;
      search.copy_distances(row, kUnreachable);
      if (exact) return;
      for (std::uint64_t& cell : row) {
        if (cell > kLargestExactDouble && cell != kUnreachable) {
          throw Error(ErrorKind::overflow, "the distance " + std::to_string(cell) +
                                               " is past the integers that float64 holds exactly; "
                                               "pass exact=True");
        }
        cell = std::bit_cast<std::uint64_t>(
            cell == kUnreachable ? kInfinity
                                 : static_cast<double>(static_cast<std::int64_t>(cell)));
      }
    }
  }

  Graph<Weight> graph_;
  Pool<Dijkstra<Weight>> trees_;
  Pool<PairSearch<Weight>> pairs_;
};

}  // namespace voraz::python
