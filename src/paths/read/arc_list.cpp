#include "paths/read/arc_list.hpp"

namespace voraz::paths {

template <class Weight>
ArcList::Arcs<Weight>& ArcList::widen() {
  if (auto* const arcs = std::get_if<Arcs<Weight>>(&arcs_)) return *arcs;
  Arcs<Weight> wider;
  std::visit(
      [&](const auto& arcs) {
        wider.reserve(arcs.capacity());
        for (const auto& arc : arcs) {
          wider.push_back({arc.tail, arc.head, static_cast<Weight>(arc.weight)});
        }
      },
      arcs_);
  return arcs_.emplace<Arcs<Weight>>(std::move(wider));
}

void ArcList::add_wide(Vertex tail, Vertex head, const text::Number& weight) {
  if (!is_arc(weight)) return;
  if (weight.whole && !std::holds_alternative<Arcs<double>>(arcs_)) {
    widen<std::uint64_t>().push_back({tail, head, *weight.whole});
  } else {
    widen<double>().push_back({tail, head, weight.value});
  }
}

std::size_t ArcList::size() const {
  return std::visit([](const auto& arcs) { return arcs.size(); }, arcs_);
}

VertexPair ArcList::ends(std::size_t arc) const {
  return std::visit(
      [arc](const auto& arcs) {
        return VertexPair{arcs[arc].tail, arcs[arc].head};
      },
      arcs_);
}

void ArcList::add_reverse(std::size_t arc) {
  std::visit(
      [arc](auto& arcs) {
        arcs.push_back({arcs[arc].head, arcs[arc].tail, arcs[arc].weight});
      },
      arcs_);
}

void ArcList::reserve(std::size_t count) {
  std::visit([count](auto& arcs) { arcs.reserve(count); }, arcs_);
}

void ArcList::renumber_from_zero() {
  std::visit(
      [](auto& arcs) {
        for (auto& arc : arcs) arc = {arc.tail - 1, arc.head - 1, arc.weight};
      },
      arcs_);
}

AnyGraph ArcList::to_graph(std::size_t vertex_count, Direction direction, ArcIds ids) const {
  return std::visit(
      [&]<class Weight>(const Arcs<Weight>& arcs) -> AnyGraph {
        return Graph<Weight>(vertex_count, arcs, direction, ids);
      },
      arcs_);
}

}  // namespace voraz::paths
