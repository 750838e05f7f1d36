#include "paths/read/draft.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "paths/adjacency.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

// A file may declare this many vertices, and one more for each of its bytes. Vertices without arcs
// take memory but no text, so a few bytes could otherwise claim gigabytes.
constexpr std::uint64_t kFreeVertices = std::uint64_t{1} << 22;

// Of the two-way arcs, those whose reverse is not among them.
std::vector<std::size_t> find_unmirrored(const ArcList& arcs,
                                         const std::vector<std::size_t>& two_way,
                                         std::size_t vertex_count) {
  // The heads of each tail, in order, are heads[first[tail]] up to heads[first[tail + 1]].
  std::vector<std::size_t> first(vertex_count + 1);
  for (const std::size_t arc : two_way) ++first[arcs.ends(arc).source];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Vertex> heads(two_way.size());
  for (const std::size_t arc : two_way) {
    const auto [tail, head] = arcs.ends(arc);
    heads[--first[tail]] = head;
  }
  const auto heads_of = [&](std::size_t tail) {
    return std::span(heads).subspan(first[tail], first[tail + 1] - first[tail]);
  };
  for (std::size_t tail = 0; tail < vertex_count; ++tail) std::ranges::sort(heads_of(tail));
  std::vector<std::size_t> unmirrored;
  for (const std::size_t arc : two_way) {
    const auto [tail, head] = arcs.ends(arc);
    if (!std::ranges::binary_search(heads_of(head), tail)) unmirrored.push_back(arc);
  }
  return unmirrored;
}

template <class Weight>
std::optional<VertexPair> find_parallel_arcs(const Graph<Weight>& graph) {
  const Adjacency<Weight>& arcs = GraphAccess::adjacency(graph);
  std::vector<Vertex> last_tail(graph.vertex_count(), kNoVertex);
  for (Vertex tail = 0; tail < last_tail.size(); ++tail) {
    for (const OutArc<Weight>& arc : arcs.leaving(tail)) {
      if (std::exchange(last_tail[arc.head], tail) == tail) return VertexPair{tail, arc.head};
    }
  }
  return std::nullopt;
}

}  // namespace

Draft::Draft(const LoadOptions& given)
    : options(given),
      weighted(!given.unweighted),
      keeps_ids_(given.keep_edge_ids || !given.edge_id.empty()),
      plain_(!keeps_ids_ && !given.zero_means_none) {}

void Draft::add(Vertex tail, Vertex head, const text::Number& forward,
                const text::Number& backward) {
  const auto admit = [this](const text::Number& weight) -> const text::Number& {
    if (options.zero_means_none && weight.value == 0) return kNoArc;
    return options.unweighted && is_arc(weight) ? kHop : weight;
  };
  const text::Number& there = admit(forward);
  const text::Number& back = admit(backward);
  const bool two_way = there.value == back.value && there.whole == back.whole;
  if (is_arc(there)) add_arc(tail, head, there, two_way);
  if (is_arc(back) && !two_way) {
    add_arc(head, tail, back, false);
    second_arcs_ += is_arc(there) ? 1 : 0;
  }
  ++edges_given_;
}

void Draft::add_arc(Vertex tail, Vertex head, const text::Number& weight, bool two_way) {
  if (two_way) two_way_.push_back(arcs.size());
  if (keeps_ids_) edge_of_.push_back(edges_given_);
  arcs.add(tail, head, weight);
}

void Draft::label(const std::vector<std::string>& labels, std::string_view origin, bool shown) {
  NameTable others;
  bool clashes = false;  // a label is the name of another vertex
  for (const std::string& text : labels) {
    const std::size_t vertex = others.size();
    if (text.empty() || others.intern(text) != vertex) break;
    clashes |= names.find(text).value_or(vertex) != vertex;
  }

  if (others.size() != names.size()) {
    if (shown) account.ignore(std::string(origin) + " (some are missing or repeated)");
    return;
  }
  if (shown) {
    std::swap(names, others);
    account.state("names from " + std::string(origin));
  }
  if (!clashes) names.set_aliases(std::move(others));
}

void Draft::add_isolated_vertices(std::uint64_t count, std::size_t text_size, std::size_t line) {
  if (names.size() >= count) return;
  const std::uint64_t first = names.find("0") ? 0 : 1;
  for (Vertex vertex = 0; vertex < names.size(); ++vertex) {
    const std::string name = names.name(vertex);
    const std::optional<std::uint64_t> number = text::parse_digits(name);
    if (!number || *number - first >= count || std::to_string(*number) != name) return;
  }
  check_vertex_count(count, text_size, line);
  for (std::uint64_t number = first; number < first + count; ++number)
    names.intern(std::to_string(number));
}

void Draft::warn_of_zeros(std::uint64_t zeros_off_diagonal) {
  if (zeros_off_diagonal == 0 || options.zero_means_none) return;
  account.warn("a 0 in the matrix is read as an arc, and it has " +
               table::count_of(zeros_off_diagonal, "zero") +
               " off the diagonal; if 0 means no arc, say --zero-means-none");
}

void Draft::settle_direction() {
  if (options.undirected) direction = Direction::undirected;
  if (direction == Direction::undirected) return;
  mixed_ = second_arcs_ > 0;
  if (two_way_.empty()) return;
  if (may_list_both_ways) {
    // Where each street has one row, two of them seldom join the same vertices in opposite order.
    std::vector<std::size_t> unmirrored = find_unmirrored(arcs, two_way_, names.size());
    if (unmirrored.size() * 10 <= two_way_.size()) {
      account.state("two-way streets are already listed both ways");
      two_way_ = std::move(unmirrored);
    }
  }
  if (two_way_.size() == arcs.size()) {
    direction = Direction::undirected;
    return;
  }
  mixed_ |= !two_way_.empty();
  arcs.reserve(arcs.size() + two_way_.size());
  for (const std::size_t arc : two_way_) {
    arcs.add_reverse(arc);
    if (keeps_ids_) edge_of_.push_back(edge_of_[arc]);
  }
}

std::vector<std::string> Draft::edge_ids() const {
  std::vector<std::string> ids;
  ids.reserve(edge_of_.size());
  for (const std::uint64_t edge : edge_of_)
    ids.push_back(ids_.empty() ? std::to_string(edge + 1) : ids_[edge]);
  return ids;
}

LoadedGraph Draft::finish(GraphFormat format, std::string_view format_name) && {
  reading.edges = arcs.size() - second_arcs_;
  if (edges_given_ > reading.edges) {
    account.ignore(table::count_of(edges_given_ - reading.edges, "edge") + " marked as no arc");
  }
  settle_direction();
  AnyGraph graph =
      arcs.to_graph(names.size(), direction, keeps_ids_ ? ArcIds::kept : ArcIds::dropped);
  arcs = {};
  if (warns_of_repeats) {
    if (const auto twice = std::visit([](const auto& g) { return find_parallel_arcs(g); }, graph)) {
      account.warn("entries are repeated, such as (" + names.name(twice->source) + ", " +
                   names.name(twice->target) +
                   "); the cheapest counts here, whereas SciPy adds them up");
    }
  }

  const std::string hops = "no weights, so distances count hops";
  if (!weighted) account.state(options.unweighted ? "distances count hops" : hops);
  reading.direction = direction == Direction::undirected ? "undirected"
                      : mixed_                           ? "mixed"
                                                         : "directed";
  reading.summary = account.summary(std::string(format_name) + " of " +
                                    table::count_of(names.size(), "vertex", "vertices") + " and " +
                                    table::count_of(reading.edges, "edge") + ", " +
                                    (mixed_ ? "one-way and two-way" : reading.direction));
  reading.ignored = account.ignored();
  reading.warnings = account.warnings();

  for (const std::string& lines : account.ignored_lines()) notes.push_back("ignored " + lines);
  notes.insert(notes.end(), reading.warnings.begin(), reading.warnings.end());
  if (!weighted && !options.unweighted) notes.push_back("the file has " + hops);
  return {{std::move(graph), VertexNames(std::make_shared<const NameTable>(std::move(names))),
           format, weighted, std::move(notes)},
          std::move(reading),
          edge_ids()};
}

text::Number check_weight(const std::optional<text::Number>& number, std::string_view field,
                          std::size_t line) {
  if (field.empty()) throw text::error_at(line, "the weight is missing; write inf for no arc");
  const std::string weight = "the weight " + text::quote(field);
  if (text::is_infinity(field)) return kNoArc;
  if (text::is_nan(field)) throw text::error_at(line, weight + " is NaN; write inf for no arc");
  if (number ? number->value < 0 : field[0] == '-' && text::is_infinity(field.substr(1))) {
    throw text::error_at(line, weight + " is negative, which Dijkstra's algorithm does not allow");
  }
  if (!number) throw text::error_at(line, weight + " is not a number");
  if (field.find_first_of("eE") != std::string_view::npos) return {number->value, std::nullopt};
  if (!number->whole && text::is_digits(field)) {
    throw text::error_at(line, weight + " does not fit in 64 bits; add .0 to have it rounded",
                         ErrorKind::overflow);
  }
  return *number;
}

void refuse_whole(std::string_view field, std::size_t line, std::string_view what) {
  if (field.empty()) throw text::error_at(line, std::string(what) + " is missing");
  const std::string subject = std::string(what) + " " + text::quote(field);
  if (text::is_digits(field))
    throw text::error_at(line, subject + " is too large", ErrorKind::limit);
  throw text::error_at(line, subject + " is not a whole number");
}

void refuse_index(std::uint64_t index, std::uint64_t count, std::size_t line,
                  std::string_view what) {
  throw text::error_at(line, std::string(what) + " " + std::to_string(index) + " is outside 1 to " +
                                 std::to_string(count));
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
