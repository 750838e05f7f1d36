// Graphs from files, with the names of their vertices. docs/graph-files.md describes the formats.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "voraz/paths.hpp"

namespace voraz {

namespace paths {
class NameTable;
}

// Names are text, even where they look like numbers. Immutable; copies share the names.
class VORAZ_API VertexNames {
 public:
  explicit VertexNames(std::shared_ptr<const paths::NameTable> table);
  // Vertex i gets names[i]. Throws bad_input for a repeated name.
  static VertexNames from_list(std::span<const std::string_view> names);
  // The vertices are named first, first + 1 and so on, which takes no memory.
  static VertexNames numbered(Vertex first, std::size_t count);

  [[nodiscard]] std::size_t size() const noexcept;
  [[nodiscard]] std::string name(Vertex vertex) const;
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;
  // Throws not_found, suggesting similar names.
  [[nodiscard]] Vertex at(std::string_view name) const;
  // The name of vertex 0, if the vertices are numbered.
  [[nodiscard]] std::optional<Vertex> first_number() const noexcept;

 private:
  std::shared_ptr<const paths::NameTable> table_;
};

// An edge list is CSV, TSV or split by spaces, as SNAP's files are.
enum class GraphFormat {
  edge_list,
  weight_matrix,
  dimacs,
  matrix_market,
  graphml,
  gml,
  pajek,
  tntp,
  metis,
  node_link  // NetworkX's and D3's JSON
};

struct GraphOptions {
  std::optional<GraphFormat> format;  // recognised by content if empty
  bool undirected = false;            // even if the file does not say so
  bool unweighted = false;            // count hops, even if the file has weights
  // Columns of an edge list, by heading or by number from 1. `weight` also names an attribute
  // in the formats that have them. Those left empty are found by their usual names.
  std::string source_column;
  std::string target_column;
  std::string weight;
  std::optional<bool> header;  // whether an edge list has one
};

// The narrowest type that holds every weight exactly.
using AnyGraph = std::variant<Graph<std::uint32_t>, Graph<std::uint64_t>, Graph<double>>;

struct GraphFile {
  AnyGraph graph;
  VertexNames names;  // named vertices are numbered in order of first appearance
  GraphFormat format;
  bool weighted;                   // if not, every arc weighs 1
  std::vector<std::string> notes;  // choices made in reading, of which the user should be told
};

struct LoadOptions : GraphOptions {
  bool zero_means_none = false;  // a weight of 0 is no arc, as in most printed matrices
  bool keep_edge_ids = false;    // fill in LoadedGraph::edge_ids
  std::string edge_id;           // the column or attribute that holds them; implies keep_edge_ids
};

// How a file was read. The summary says all of it but the warnings, in one line.
struct GraphReading {
  std::string summary;
  // Columns or attributes, by heading or as "column 3". Empty where the format has no choice.
  std::string source;
  std::string target;
  std::string weight;
  std::string direction;              // "directed", "undirected", or "mixed" if rows differ
  std::uint64_t edges = 0;            // the rows, elements or cells that gave an arc or two
  std::vector<std::string> ignored;   // such as "column 'name'" or "line 1 (a title)"
  std::vector<std::string> warnings;  // why the distances may not be those that were meant
};

// Its notes repeat the warnings and the less obvious choices, so show either them or the reading.
struct LoadedGraph : GraphFile {
  GraphReading reading;
  // By ArcId, and only if asked for. Without an `edge_id`, each is the number, from 1, of the
  // arc's row or element among the file's edges.
  std::vector<std::string> edge_ids;
};

inline constexpr std::uint64_t kMaxGraphBytes = std::uint64_t{16} << 30;

// The bytes may be gzipped, and in any usual encoding. Errors give the line.
VORAZ_API LoadedGraph load_graph(std::string bytes, const LoadOptions& options = {});

// Errors also name the file.
VORAZ_API LoadedGraph load_graph_file(const std::filesystem::path& path,
                                      const LoadOptions& options = {});

// The same two, for callers that need only the graph and its notes.
VORAZ_API GraphFile parse_graph(std::string bytes, const GraphOptions& options = {});
VORAZ_API GraphFile read_graph(const std::filesystem::path& path, const GraphOptions& options = {});

// A table of sources and targets, with or without a header.
VORAZ_API std::vector<VertexPair> parse_pairs(std::string bytes, const VertexNames& names);

// One vertex a row, with or without a header, in the file's order and with its repeats.
VORAZ_API std::vector<Vertex> parse_vertices(std::string bytes, const VertexNames& names);

}  // namespace voraz
