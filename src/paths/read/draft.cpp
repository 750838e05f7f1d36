#include "paths/read/draft.hpp"

#include <algorithm>

#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

// A file may declare this many vertices, and one more for each of its bytes. Vertices without arcs
// take memory but no text, so a few bytes could otherwise claim gigabytes.
constexpr std::uint64_t kFreeVertices = std::uint64_t{1} << 22;

}  // namespace

text::Number check_weight(const std::optional<text::Number>& number, std::string_view field,
                          std::size_t line) {
  if (field.empty()) throw text::error_at(line, "the weight is missing; write inf for no arc");
  const std::string weight = "the weight " + text::quote(field);
  if (text::is_infinity(field)) return {HUGE_VAL, std::nullopt};
  if (text::is_nan(field)) throw text::error_at(line, weight + " is NaN; write inf for no arc");
  if (number ? number->value < 0 : field[0] == '-' && text::is_infinity(field.substr(1))) {
    throw text::error_at(line, weight + " is negative, which Dijkstra's algorithm does not allow");
  }
  if (!number) throw text::error_at(line, weight + " is not a number");
  if (field.find_first_of("eE") != std::string_view::npos) return {number->value, std::nullopt};
  if (!number->whole && is_digits(field)) {
    throw text::error_at(line, weight + " does not fit in 64 bits; add .0 to have it rounded",
                         ErrorKind::overflow);
  }
  return *number;
}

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
  if (std::isinf(weight.value)) return;
  if (weight.whole && !std::holds_alternative<Arcs<double>>(arcs_)) {
    widen<std::uint64_t>().push_back({tail, head, *weight.whole});
  } else {
    widen<double>().push_back({tail, head, weight.value});
  }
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

AnyGraph ArcList::to_graph(std::size_t vertex_count, Direction direction) const {
  return std::visit(
      [&]<class Weight>(const Arcs<Weight>& arcs) -> AnyGraph {
        return Graph<Weight>(vertex_count, arcs, direction);
      },
      arcs_);
}

void refuse_whole(std::string_view field, std::size_t line, std::string_view what) {
  if (field.empty()) throw text::error_at(line, std::string(what) + " is missing");
  const std::string subject = std::string(what) + " " + text::quote(field);
  if (is_digits(field)) throw text::error_at(line, subject + " is too large", ErrorKind::limit);
  throw text::error_at(line, subject + " is not a whole number");
}

void check_vertex_count(std::uint64_t count, std::size_t text_size, std::size_t line) {
  const std::uint64_t most = std::min<std::uint64_t>(kMaxVertices, kFreeVertices + text_size);
  if (count <= most) return;
  throw text::error_at(line,
                       std::to_string(count) + " vertices are too many: the limit for a file of " +
                           "this size is " + std::to_string(most),
                       ErrorKind::limit);
}

void check_declared(std::uint64_t declared, std::uint64_t found, std::string_view things,
                    std::size_t line) {
  if (declared == found) return;
  throw text::error_at(line, "the header declares " + std::to_string(declared) + " " +
                                 std::string(things) + ", but the file has " +
                                 std::to_string(found) +
                                 (found < declared ? "; it may have been cut short" : ""));
}

}  // namespace voraz::paths
