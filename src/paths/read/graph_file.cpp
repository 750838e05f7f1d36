#include <algorithm>
#include <array>

#include "paths/read/formats.hpp"
#include "text/input.hpp"
#include "voraz/detail/file.hpp"

namespace voraz {
namespace {

using paths::Draft;

// What a user can pick by name.
enum class Choices { none, attributes, columns };

struct Format {
  GraphFormat format;
  std::string_view name;
  Choices choices;
  bool (*recognise)(std::string_view text) = nullptr;
  void (*read)(std::string_view text, Draft& draft) = nullptr;
};

// Those that show what they are in their first lines.
constexpr std::array kMarkedFormats = {
    Format{GraphFormat::matrix_market, "Matrix Market file", Choices::none, paths::is_matrix_market,
           paths::read_matrix_market},
    Format{GraphFormat::graphml, "GraphML file", Choices::attributes, paths::is_xml,
           paths::read_graphml},
    Format{GraphFormat::tntp, "TNTP network", Choices::attributes, paths::is_tntp,
           paths::read_tntp},
    Format{GraphFormat::pajek, "Pajek network", Choices::none, paths::is_pajek, paths::read_pajek},
    Format{GraphFormat::node_link, "node-link JSON", Choices::attributes, paths::is_node_link,
           paths::read_node_link},
    Format{GraphFormat::gml, "GML file", Choices::attributes, paths::is_gml, paths::read_gml},
    Format{GraphFormat::dimacs, "DIMACS file", Choices::none, paths::is_dimacs, paths::read_dimacs},
};
constexpr Format kDictList = {GraphFormat::edge_list, "NetworkX edge list", Choices::attributes};
constexpr Format kMetis = {GraphFormat::metis, "METIS file", Choices::none};
constexpr Format kMatrix = {GraphFormat::weight_matrix, "matrix", Choices::none};
constexpr Format kEdgeList = {GraphFormat::edge_list, "edge list", Choices::columns};

// An option that the format cannot honour is refused, not ignored.
void check_options(const Format& format, const LoadOptions& options) {
  const auto refuse = [&](const std::string& cause) {
    throw Error(ErrorKind::invalid_argument,
                "this " + std::string(format.name) + " has no " + cause + " to choose from");
  };
  if (options.unweighted && !options.weight.empty()) {
    throw Error(ErrorKind::invalid_argument, "an unweighted graph has no weight to choose");
  }
  if (format.choices == Choices::columns) return;
  if (!options.source_column.empty() || !options.target_column.empty()) refuse("columns");
  if (format.choices == Choices::attributes) return;
  if (!options.weight.empty()) refuse("named weights");
  if (!options.edge_id.empty()) refuse("named ids");
}

const Format& read_any(std::string_view text, Draft& draft) {
  const std::optional<GraphFormat> forced = draft.options.format;
  const auto is = [&](const Format& format, const auto& recognise) {
    if (forced ? forced != format.format : !recognise()) return false;
    check_options(format, draft.options);
    return true;
  };
  for (const Format& format : kMarkedFormats) {
    if (!is(format, [&] { return format.recognise(text); })) continue;
    format.read(text, draft);
    return format;
  }
  if (paths::is_dict_list(text) && is(kDictList, [] { return true; })) {
    paths::read_dict_list(text, draft);
    return kDictList;
  }
  if (is(kMetis, [&] { return paths::is_metis(text, draft); })) {
    paths::read_metis(text, draft);
    return kMetis;
  }
  const paths::TableStart start(text);
  if (start.rows().empty()) throw Error(ErrorKind::bad_input, "the file has no arcs");
  if (is(kMatrix, [&] { return paths::is_weight_matrix(start, draft); })) {
    paths::read_weight_matrix(start, draft);
    return kMatrix;
  }
  check_options(kEdgeList, draft.options);
  paths::read_edge_list(start, draft);
  return kEdgeList;
}

LoadOptions with_defaults(const GraphOptions& options) { return {options, false, false, {}}; }

}  // namespace

LoadedGraph load_graph(std::string bytes, const LoadOptions& options) {
  Draft draft(options);
  // The text is freed before the graph is built, which lowers the peak of memory.
  const Format format = read_any(text::to_text(std::move(bytes), kMaxGraphBytes), draft);
  return std::move(draft).finish(format.format, format.name);
}

LoadedGraph load_graph_file(const std::filesystem::path& path, const LoadOptions& options) {
  try {
    return load_graph(file::read_all(path, kMaxGraphBytes), options);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::io) throw;  // which names the file already
    throw Error(error.kind(), path.string() + ": " + error.what());
  }
}

GraphFile parse_graph(std::string bytes, const GraphOptions& options) {
  return load_graph(std::move(bytes), with_defaults(options));
}

GraphFile read_graph(const std::filesystem::path& path, const GraphOptions& options) {
  return load_graph_file(path, with_defaults(options));
}

}  // namespace voraz
