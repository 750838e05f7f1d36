#include "paths/read/formats.hpp"
#include "text/input.hpp"

namespace voraz {
namespace {

using paths::Draft;

// An option that the format cannot honour is refused, not ignored.
void check_options(GraphFormat format, const GraphOptions& options) {
  if (options.unweighted && !options.weight.empty()) {
    throw Error(ErrorKind::invalid_argument, "an unweighted graph has no weight to choose");
  }
  if (format == GraphFormat::edge_list) return;
  if (!options.source_column.empty() || !options.target_column.empty()) {
    throw Error(ErrorKind::invalid_argument, "only an edge list has columns to choose from");
  }
  if (format != GraphFormat::graphml && !options.weight.empty()) {
    throw Error(ErrorKind::invalid_argument,
                "only edge lists and GraphML files have named weights to choose from");
  }
}

std::pair<GraphFormat, Draft> read_any(std::string_view text, const GraphOptions& options) {
  const auto is = [&](GraphFormat format, bool recognised) {
    if (options.format ? options.format != format : !recognised) return false;
    check_options(format, options);
    return true;
  };
  if (is(GraphFormat::matrix_market, paths::is_matrix_market(text))) {
    return {GraphFormat::matrix_market, paths::read_matrix_market(text, options)};
  }
  if (is(GraphFormat::graphml, paths::is_xml(text))) {
    return {GraphFormat::graphml, paths::read_graphml(text, options)};
  }
  if (is(GraphFormat::dimacs, paths::is_dimacs(text))) {
    return {GraphFormat::dimacs, paths::read_dimacs(text, options)};
  }
  const paths::TableStart table(text);
  if (table.rows.empty()) throw Error(ErrorKind::bad_input, "the file has no arcs");
  if (is(GraphFormat::weight_matrix, paths::is_weight_matrix(table))) {
    return {GraphFormat::weight_matrix, paths::read_weight_matrix(table, options)};
  }
  check_options(GraphFormat::edge_list, options);
  return {GraphFormat::edge_list, paths::read_edge_list(table, options)};
}

}  // namespace

GraphFile parse_graph(std::string bytes, const GraphOptions& options) {
  // The text is freed before the graph is built, which lowers the peak of memory.
  auto [format, draft] = read_any(text::to_text(std::move(bytes)), options);
  if (!draft.weighted && !options.unweighted) {
    draft.notes.emplace_back("the file has no weights, so distances count hops");
  }
  AnyGraph graph = draft.arcs.to_graph(
      draft.names.size(), options.undirected ? Direction::undirected : draft.direction);
  return {std::move(graph),
          VertexNames(std::make_shared<const paths::NameTable>(std::move(draft.names))), format,
          draft.weighted, std::move(draft.notes)};
}

LoadedGraph load_graph(std::string bytes, const LoadOptions& options) {
  LoadedGraph loaded{parse_graph(std::move(bytes), options), {}, {}};
  loaded.reading.summary = std::to_string(loaded.names.size()) + " vertices";
  for (const std::string& note : loaded.notes) loaded.reading.summary += "; " + note;
  return loaded;
}

LoadedGraph load_graph_file(const std::filesystem::path& path, const LoadOptions& options) {
  std::string bytes = text::read_file(path);
  try {
    return load_graph(std::move(bytes), options);
  } catch (const Error& error) {
    throw Error(error.kind(), path.string() + ": " + error.what());
  }
}

std::vector<Vertex> parse_vertices(std::string bytes, const VertexNames& names) {
  const std::string text = text::to_text(std::move(bytes));
  std::vector<Vertex> vertices;
  for (text::Rows rows(text, {','}); rows.next();) vertices.push_back(names.at(rows[0]));
  return vertices;
}

GraphFile read_graph(const std::filesystem::path& path, const GraphOptions& options) {
  return load_graph_file(path, {options, false, false, {}});
}

}  // namespace voraz
