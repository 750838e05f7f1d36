#pragma once

#include <cmath>
#include <limits>
#include <variant>
#include <vector>

#include "text/number.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::paths {

inline constexpr text::Number kHop = {1, 1};
inline constexpr text::Number kNoArc = {std::numeric_limits<double>::infinity(), std::nullopt};

inline bool is_arc(const text::Number& weight) { return !std::isinf(weight.value); }

// Arcs in the narrowest type that holds their weights so far. Infinite ones are left out.
class ArcList {
 public:
  void add(Vertex tail, Vertex head, const text::Number& weight) {
    auto* const narrow = std::get_if<Arcs<std::uint32_t>>(&arcs_);
    if (narrow != nullptr && weight.whole && *weight.whole <= UINT32_MAX) {
      narrow->push_back({tail, head, static_cast<std::uint32_t>(*weight.whole)});
    } else {
      add_wide(tail, head, weight);
    }
  }

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] VertexPair ends(std::size_t arc) const;

  // Adds the arc again, turned round.
  void add_reverse(std::size_t arc);

  // The count must follow from the size of the text, never from what the text declares.
  void reserve(std::size_t count);

  // For formats that number their vertices from 1.
  void renumber_from_zero();

  [[nodiscard]] AnyGraph to_graph(std::size_t vertex_count, Direction direction, ArcIds ids) const;

 private:
  template <class Weight>
  using Arcs = std::vector<Arc<Weight>>;

  void add_wide(Vertex tail, Vertex head, const text::Number& weight);
  template <class Weight>
  Arcs<Weight>& widen();

  std::variant<Arcs<std::uint32_t>, Arcs<std::uint64_t>, Arcs<double>> arcs_;
};

}  // namespace voraz::paths
