// A router's queries, with their results written into arrays. Call them without the GIL.
#pragma once

#include <bit>
#include <chrono>
#include <string>
#include <vector>

#include "gil.hpp"
#include "voraz/router.hpp"

namespace voraz::python {

// Lets Ctrl-C end a long call. Taking the GIL may mean a wait, so it does that only now and then.
class Interrupts {
 public:
  // On the caller's thread. Runs `also`, with the GIL, whenever it looks.
  void check(const std::function<void()>& also = {}) {
    if (Clock::now() < next_) return;
    const GilHeld held;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (also) also();
    next_ = Clock::now() + kPeriod;
  }

  InOrder check_later() {
    return [this] { check(); };
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kPeriod{100};

  Clock::time_point next_ = Clock::now() + kPeriod;
};

// Distances are written as doubles, or, if `exact` and the weights are integers, as integers.
template <class Weight>
class Searcher {
 public:
  using Distances = std::span<Distance<Weight>>;
  using Vertices = std::span<const Vertex>;

  Searcher(const Router<Weight>& router, bool exact) : router_(router), exact_(exact) {}

  // `origins` may be empty.
  void tree(Vertices sources, Within<Weight> within, Distances distances,
            std::span<Vertex> predecessors, std::span<Vertex> origins) const {
    const auto copy = [&](const Dijkstra<Weight>& search) {
      search.copy_distances(distances, kUnreachable);
      convert(distances);
      search.copy_predecessors(predecessors);
      if (!origins.empty()) search.copy_sources(origins);
    };
    router_.nearest(sources, copy, within);
  }

  void rows(Vertices sources, Distances matrix, const BatchOptions<Weight>& options) {
    const std::size_t width = router_.graph().vertex_count();
    check_size(matrix, sources.size() * width);
    const auto copy = [&](std::size_t index, const Dijkstra<Weight>& search) {
      const Distances row = matrix.subspan(index * width, width);
      search.copy_distances(row, kUnreachable);
      convert(row);
      return interrupts_.check_later();
    };
    router_.trees(sources, {}, copy, options);
  }

  void table(Vertices sources, Vertices targets, Distances matrix,
             const BatchOptions<Weight>& options) {
    check_size(matrix, sources.size() * targets.size());
    const auto copy = [&](std::size_t index, std::span<const Within<Weight>> cells) {
      const Distances row = matrix.subspan(index * cells.size(), cells.size());
      for (std::size_t i = 0; i < cells.size(); ++i) row[i] = cells[i].value_or(kUnreachable);
      convert(row);
      return interrupts_.check_later();
    };
    router_.distances(sources, targets, copy, options);
  }

  std::vector<Route<Weight>> routes(std::span<const VertexPair> pairs,
                                    const BatchOptions<Weight>& options) {
    if (pairs.size() == 1) return {router_.route(pairs[0].source, pairs[0].target, options.within)};
    std::vector<Route<Weight>> found(pairs.size());
    const auto keep = [&](std::size_t index, const Route<Weight>& route) {
      found[index] = route;
      return interrupts_.check_later();
    };
    router_.routes(pairs, keep, options);
    return found;
  }

 private:
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();
  using Limits = std::numeric_limits<Distance<Weight>>;
  static constexpr Distance<Weight> kUnreachable =
      Limits::has_infinity ? Limits::infinity() : Limits::max();

  static void check_size(Distances matrix, std::size_t cells) {
    if (matrix.size() != cells) {
      throw Error(ErrorKind::invalid_argument, "the array must have one row per source");
    }
  }

  void convert([[maybe_unused]] Distances row) const {
    if constexpr (std::is_integral_v<Weight>) {
      constexpr std::uint64_t kLargestExactDouble = std::uint64_t{1} << 53;
      if (exact_) return;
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

  const Router<Weight>& router_;
  bool exact_;
  Interrupts interrupts_;
};

}  // namespace voraz::python
