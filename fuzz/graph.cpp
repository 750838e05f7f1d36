// Any bytes either are refused with voraz::Error or give a graph on which the searches agree, and
// which stays the same when it is saved another way.
#include <algorithm>
#include <limits>
#include <string>
#include <tuple>

#include "require.hpp"
#include "voraz/graph_file.hpp"

namespace {

using namespace voraz;
using fuzz::require;

constexpr std::size_t kLargestSearched = 1 << 12;

template <class Weight>
bool may_overflow(const Graph<Weight>& graph) {
  long double total = 0;
  for (const Arc<Weight>& arc : graph.arcs()) total += arc.weight;
  return total > static_cast<long double>(std::numeric_limits<Distance<Weight>>::max()) / 2;
}

template <class Weight>
void compare_searches(const Graph<Weight>& graph) try {
  if (graph.vertex_count() == 0 || graph.vertex_count() > kLargestSearched) return;
  Dijkstra textbook(graph);
  Dijkstra fast(graph);
  textbook.run_textbook(0);
  fast.run(0);
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    require(fast.distance(v) == textbook.distance(v));
  }
  const auto last = static_cast<Vertex>(graph.vertex_count() - 1);
  const Route<Weight> route = PairSearch(graph).run(0, last);
  require(route.path.empty() == fast.path(last).empty());
  if constexpr (std::is_integral_v<Weight>) require(route.distance == fast.distance(last));
} catch (const Error& error) {
  require(error.kind() == ErrorKind::overflow && may_overflow(graph));
}

// Each arc as names and a weight, in an order that does not depend on the file's.
auto named_arcs(const GraphFile& file) {
  std::vector<std::tuple<std::string, std::string, double>> named;
  std::visit(
      [&](const auto& graph) {
        for (const auto& [tail, head, weight] : graph.arcs()) {
          named.emplace_back(file.names.name(tail), file.names.name(head),
                             static_cast<double>(weight));
        }
      },
      file.graph);
  std::sort(named.begin(), named.end());
  return named;
}

std::optional<LoadedGraph> try_load(const std::string& bytes, const LoadOptions& options) {
  try {
    return load_graph(bytes, options);
  } catch (const Error& error) {
    require(*error.what() != '\0');
    return std::nullopt;
  }
}

void check_account(const LoadedGraph& file) {
  const std::size_t arcs =
      std::visit([](const auto& graph) { return graph.arc_count(); }, file.graph);
  require(arcs <= 2 * file.reading.edges);
  require(file.reading.direction != "directed" || arcs <= file.reading.edges);
  require(file.reading.summary.find_first_of("\n\x1B") == std::string::npos);
  for (Vertex v = 0; v < std::min(file.names.size(), kLargestSearched); ++v)
    require(file.names.find(file.names.name(v)) == v);
}

// Asking for ids takes other code through every reader, and must change nothing else.
void check_ids(const std::string& bytes, LoadOptions options, const LoadedGraph& plain) {
  options.keep_edge_ids = true;
  const std::optional<LoadedGraph> file = try_load(bytes, options);
  require(file && named_arcs(*file) == named_arcs(plain) &&
          file->reading.summary == plain.reading.summary);
  std::visit(
      [&](const auto& graph) {
        for (const ArcId id : graph.arc_ids()) require(id < file->edge_ids.size());
      },
      file->graph);
}

// Quotes may hold line ends, and other bytes may belong to another encoding.
void check_line_ends(const std::string& bytes, const LoadOptions& options,
                     const LoadedGraph& plain) {
  const auto is_plain = [](char c) {
    return c == '\n' || c == '\t' || (c >= ' ' && c <= '~' && c != '"');
  };
  if (!std::all_of(bytes.begin(), bytes.end(), is_plain) || plain.names.size() > kLargestSearched)
    return;
  std::string windows = "\xEF\xBB\xBF";
  for (const char c : bytes) windows += c == '\n' ? "\r\n" : std::string(1, c);
  const std::optional<LoadedGraph> file = try_load(windows, options);
  require(bytes.starts_with("<?xml") || (file && named_arcs(*file) == named_arcs(plain)));
}

// Any bytes may be refused as a list of vertices, but not a plain list of the graph's own.
void check_queries(const std::string& bytes, const VertexNames& names) {
  const auto unless_refused = [](const auto& parse) {
    try {
      parse();
    } catch (const Error& error) {
      require(error.kind() != ErrorKind::invalid_argument);
    }
  };
  unless_refused([&] { parse_pairs(bytes, names); });
  unless_refused([&] { parse_vertices(bytes, names); });

  if (names.size() == 0 || names.find("source") || names.find("target")) return;
  const auto vertex = static_cast<Vertex>(bytes.size() % names.size());
  const std::string name = names.name(vertex);
  const auto is_plain = [](char c) { return c > ' ' && c <= '~' && c != '"'; };
  if (name.empty() || !std::all_of(name.begin(), name.end(), is_plain)) return;
  const std::string cell = '"' + name + '"';
  const auto pairs = parse_pairs("source,target\n" + cell + ',' + cell + '\n', names);
  require(pairs.size() == 1 && pairs[0].source == vertex && pairs[0].target == vertex);
  if (name.starts_with("sep=")) return;  // as a first line, that declares the delimiter
  require(parse_vertices(name + '\n' + name + '\n', names) == std::vector{vertex, vertex});
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  // The length picks the options, so that ordinary files serve as seeds.
  LoadOptions forced;
  forced.format =
      static_cast<GraphFormat>(size % (static_cast<std::size_t>(GraphFormat::node_link) + 1));
  forced.undirected = size % 3 == 1;
  forced.unweighted = size % 7 == 0;
  forced.zero_means_none = size % 11 < 3;
  if (size % 13 < 4) forced.header = size % 13 < 2;
  for (const LoadOptions& options : {LoadOptions{}, forced}) {
    const std::optional<LoadedGraph> file = try_load(bytes, options);
    if (!file) continue;
    check_account(*file);
    check_ids(bytes, options, *file);
    check_line_ends(bytes, options, *file);
    std::visit([](const auto& graph) { compare_searches(graph); }, file->graph);
    check_queries(bytes, file->names);
  }
  return 0;
}
