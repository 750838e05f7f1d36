// Any bytes either are refused with voraz::Error or give a graph on which the searches agree, and
// which stays the same when it is saved another way.
#include <algorithm>
#include <cstdlib>
#include <string>
#include <tuple>

#include "voraz/graph_file.hpp"

namespace {

using namespace voraz;

constexpr std::size_t kLargestSearched = 1 << 12;

void require(bool condition) {
  if (!condition) std::abort();
}

template <class Weight>
void compare_searches(const Graph<Weight>& graph) {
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
  options.arc_ids = true;
  const std::optional<LoadedGraph> file = try_load(bytes, options);
  require(file && named_arcs(*file) == named_arcs(plain) &&
          file->reading.summary == plain.reading.summary);
  std::visit(
      [&](const auto& graph) {
        for (const ArcId id : graph.arc_ids()) require(id < file->arc_ids.size());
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

template <class Use>
void unless_refused(const Use& use) {
  try {
    use();
  } catch (const Error& error) {
    require(error.kind() != ErrorKind::invalid_argument);
  }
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
    unless_refused(
        [&] { std::visit([](const auto& graph) { compare_searches(graph); }, file->graph); });
    unless_refused([&] { parse_pairs(bytes, file->names); });
    unless_refused([&] { parse_vertices(bytes, file->names); });
  }
  return 0;
}
