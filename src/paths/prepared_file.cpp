// The prepared file, in the order of docs/prepared-format.md. The reader checks every rule that a
// search relies on for its memory and its end, so that the searches need check nothing.
#include "paths/prepared_file.hpp"

#include <array>
#include <cmath>
#include <cstring>

#include "paths/adjacency.hpp"
#include "paths/prepared_sections.hpp"
#include "paths/router_access.hpp"

namespace voraz {
namespace paths {
namespace {

using Signature = std::array<char, kPreparedSignatureSize>;
constexpr Signature kSignature = {'\x89', 'V', 'R', 'G', '\r', '\n', '\x1A', '\n'};
constexpr std::uint16_t kVersion = 1;

enum Flag : std::uint8_t {
  kUndirected = 1,
  kWeighted = 2,
  kSymmetric = 4,
  kArcIds = 8,
  kNumbered = 16,
  kAllFlags = 31,
};

struct Header {
  Signature signature = kSignature;
  std::uint16_t version = kVersion;
  std::uint8_t weight_type = 0;  // the index in AnyRouter
  std::uint8_t flags = 0;
  std::uint32_t vertices = 0;
  std::uint32_t arcs = 0;
  std::uint32_t core_start = 0;
  std::uint32_t leaving_links = 0;
  std::uint32_t entering_links = 0;
  std::uint32_t first_number = 0;
  std::uint32_t edge_ids = 0;
  std::uint32_t options = 0;

  [[nodiscard]] bool has(Flag flag) const { return (flags & flag) != 0; }
};
static_assert(sizeof(Header) == 44 && sizeof(Link<double>) == 16 && sizeof(OutArc<double>) == 16);

std::uint32_t narrow(std::size_t count) { return static_cast<std::uint32_t>(count); }

template <class Weight>
void write_arcs(SectionWriter& out, const Adjacency<Weight>& graph) {
  out.array(graph.first.span());
  for (const OutArc<Weight>& arc : graph.arcs.span()) {
    std::array<std::byte, sizeof arc> bytes{};  // the padding is zero
    std::memcpy(bytes.data(), &arc.head, sizeof arc.head);
    std::memcpy(bytes.data() + offsetof(OutArc<Weight>, weight), &arc.weight, sizeof arc.weight);
    out.append(bytes);
  }
  out.end_section();
  if (graph.has_ids) out.array(graph.ids.span());
}

template <class Sum>
void write_hierarchy(SectionWriter& out, const Hierarchy<Sum>& hierarchy) {
  out.array(hierarchy.vertex_at.span());
  out.array(hierarchy.leaving.first.span());
  out.array(hierarchy.leaving.all.span());
  if (hierarchy.symmetric) return;
  out.array(hierarchy.entering.first.span());
  out.array(hierarchy.entering.all.span());
}

template <class Weight>
void write_all(SectionWriter& out, const NamedGraph& named, const Router<Weight>& router) {
  const Adjacency<Weight>& graph = GraphAccess::adjacency(router.graph());
  const auto* const hierarchy = RouterAccess::hierarchy(router);
  const auto refuse = [](const char* cause) { throw Error(ErrorKind::invalid_argument, cause); };
  if (hierarchy == nullptr) refuse("the graph must be prepared before it is written");
  if (named.names.size() != graph.vertex_count()) refuse("there must be one name for each vertex");
  if (!named.edge_ids.empty() && std::ranges::any_of(graph.ids.span(), [&](ArcId id) {
        return id >= named.edge_ids.size();
      })) {
    refuse("there must be a name for each arc, or for none");
  }

  const std::optional<Vertex> first_number = named.names.first_number();
  const bool undirected = router.graph().direction() == Direction::undirected;
  const Header header = {.weight_type = static_cast<std::uint8_t>(named.router.index()),
                         .flags = static_cast<std::uint8_t>(
                             kUndirected * undirected | kWeighted * named.weighted |
                             kSymmetric * hierarchy->symmetric | kArcIds * graph.has_ids |
                             kNumbered * first_number.has_value()),
                         .vertices = narrow(graph.vertex_count()),
                         .arcs = narrow(graph.arcs.size()),
                         .core_start = hierarchy->core_start,
                         .leaving_links = narrow(hierarchy->leaving.all.size()),
                         .entering_links = narrow(hierarchy->entering.all.size()),
                         .first_number = first_number.value_or(0),
                         .edge_ids = narrow(named.edge_ids.size()),
                         .options = narrow(named.read_with.size())};
  out.array<Header>({&header, 1});
  write_arcs(out, graph);
  write_hierarchy(out, *hierarchy);
  if (!first_number) out.texts(header.vertices, [&](Vertex v) { return named.names.name(v); });
  out.texts(header.edge_ids, [&](std::size_t i) { return named.edge_ids[i]; });
  out.texts(header.options, [&](std::size_t i) { return named.read_with[i]; });
}

void require(bool condition, const char* otherwise) {
  if (!condition) [[unlikely]] {
    refuse_prepared(otherwise);
  }
}

template <class Weight>
bool is_weight(Weight weight) {
  if constexpr (std::is_floating_point_v<Weight>) return weight >= 0 && std::isfinite(weight);
  return true;
}

Header read_header(SectionReader& in) {
  const Header header = in.array<Header>(1)[0];
  if (header.signature != kSignature) throw Error(ErrorKind::foreign, "not a prepared graph");
  if (header.version != kVersion) {
    throw Error(ErrorKind::unsupported, "the prepared graph has format version " +
                                            std::to_string(header.version) +
                                            ", which this Voraz cannot read; prepare it again");
  }
  require(header.weight_type < std::variant_size_v<AnyRouter> && header.flags <= kAllFlags,
          "its header has an unknown weight type or flag");
  require(header.vertices <= kMaxVertices && header.arcs <= kMaxArcs &&
              header.core_start <= header.vertices &&
              header.first_number <= (header.has(kNumbered) ? kNoVertex - header.vertices : 0) &&
              (header.entering_links == 0 || !header.has(kSymmetric)),
          "a count in its header is out of range");
  return header;
}

BigArray<std::uint32_t> read_starts(SectionReader& in, std::size_t lists, std::uint32_t total) {
  BigArray<std::uint32_t> first = in.array<std::uint32_t>(lists + 1);
  require(first[0] == 0 && first[lists] == total && std::ranges::is_sorted(first.span()),
          "its lists overlap or leave gaps");
  return first;
}

template <class Weight>
Graph<Weight> read_arcs(SectionReader& in, const Header& header) {
  Adjacency<Weight> graph;
  graph.first = read_starts(in, header.vertices, header.arcs);
  graph.arcs = in.array<OutArc<Weight>>(header.arcs);
  require(std::ranges::all_of(graph.arcs.span(),
                              [&](const OutArc<Weight>& arc) {
                                return arc.head < header.vertices && is_weight(arc.weight);
                              }),
          "an arc's head or weight is out of range");
  graph.has_ids = header.has(kArcIds);
  if (graph.has_ids) graph.ids = in.array<ArcId>(header.arcs);
  require(header.edge_ids == 0 ||
              std::ranges::all_of(graph.ids.span(), [&](ArcId id) { return id < header.edge_ids; }),
          "an arc's id has no name");
  return GraphAccess::adopt(std::move(graph),
                            header.has(kUndirected) ? Direction::undirected : Direction::directed);
}

template <class Sum>
Links<Sum> read_links(SectionReader& in, const Header& header, std::uint32_t count) {
  Links<Sum> links;
  links.first = read_starts(in, header.vertices, count);
  links.all = in.array<Link<Sum>>(count);
  bool sound = true;
  for (Rank rank = 0; rank < header.vertices; ++rank) {
    const Rank floor = std::min(rank, header.core_start);
    Rank least_other = floor;
    for (const Link<Sum>& link : links.of(rank)) {
      // Adding one turns kNoVertex, which is no middle, into 0.
      sound &= (link.other >= least_other) & (link.other < header.vertices) & (link.other != rank) &
               (link.middle + 1 <= floor) & is_weight(link.weight);
      least_other = link.other + 1;
    }
  }
  require(sound, "a link is out of order or range");
  return links;
}

template <class Sum>
Hierarchy<Sum> read_hierarchy(SectionReader& in, const Header& header) {
  Hierarchy<Sum> hierarchy;
  hierarchy.core_start = header.core_start;
  hierarchy.symmetric = header.has(kSymmetric);
  hierarchy.vertex_at = in.array<Vertex>(header.vertices);
  hierarchy.rank_of = BigArray<Rank>(header.vertices);
  std::ranges::fill(hierarchy.rank_of.span(), kNoVertex);
  for (Rank rank = 0; rank < header.vertices; ++rank) {
    const Vertex vertex = hierarchy.vertex_at[rank];
    require(vertex < header.vertices && hierarchy.rank_of[vertex] == kNoVertex,
            "its vertices do not have one rank each");
    hierarchy.rank_of[vertex] = rank;
  }
  hierarchy.leaving = read_links<Sum>(in, header, header.leaving_links);
  if (!hierarchy.symmetric) hierarchy.entering = read_links<Sum>(in, header, header.entering_links);
  return hierarchy;
}

template <class Weight>
AnyRouter read_router(SectionReader& in, const Header& header) {
  const Graph<Weight> graph = read_arcs<Weight>(in, header);
  return RouterAccess::prepared(graph, read_hierarchy<Distance<Weight>>(in, header));
}

VertexNames read_names(SectionReader& in, const Header& header) {
  if (header.has(kNumbered)) return VertexNames::numbered(header.first_number, header.vertices);
  const SectionReader::Texts names = in.texts(header.vertices);
  try {
    return VertexNames::from_list(names.items);
  } catch (const Error&) {
    refuse_prepared("two vertices have the same name");
  }
}

}  // namespace

NamedGraph read_prepared(std::uint64_t size, const ReadAt& read_at) {
  constexpr std::array kReaders = {read_router<std::uint32_t>, read_router<std::uint64_t>,
                                   read_router<double>};
  SectionReader in(size, read_at);
  const Header header = read_header(in);
  NamedGraph graph{kReaders[header.weight_type](in, header), read_names(in, header)};
  graph.weighted = header.has(kWeighted);
  graph.edge_ids = in.strings(header.edge_ids);
  graph.read_with = in.strings(header.options);
  require(in.at_end(), "bytes follow its last section");
  return graph;
}

}  // namespace paths

bool is_prepared(std::string_view start) noexcept {
  // The rest is there to be spoiled by a transfer as text, which is then reported as damage.
  return start.starts_with(std::string_view(paths::kSignature.data(), 4));
}

void write_prepared(const NamedGraph& graph,
                    const std::function<void(std::span<const std::byte>)>& write) {
  paths::SectionWriter out(write);
  std::visit([&](const auto& router) { paths::write_all(out, graph, router); }, graph.router);
}

}  // namespace voraz
