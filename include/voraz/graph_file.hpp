// Graphs from files, with the names of their vertices. docs/paths.md describes the formats.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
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

  [[nodiscard]] std::size_t size() const noexcept;
  [[nodiscard]] std::string name(Vertex vertex) const;
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;
  // Throws not_found, suggesting similar names.
  [[nodiscard]] Vertex at(std::string_view name) const;

 private:
  std::shared_ptr<const paths::NameTable> table_;
};

// An edge list is CSV, TSV or split by spaces, as SNAP's files are.
enum class GraphFormat { edge_list, weight_matrix, dimacs, matrix_market, graphml };

struct GraphOptions {
  std::optional<GraphFormat> format;  // recognised by content if empty
  bool undirected = false;            // even if the file does not say so
  bool unweighted = false;            // count hops, even if the file has weights
  // Columns of an edge list, by heading or by number from 1. `weight` also names a GraphML
  // attribute. Those left empty are found by their usual names.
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

// The bytes may be gzipped, and in any usual encoding. Errors give the line.
VORAZ_API GraphFile parse_graph(std::string bytes, const GraphOptions& options = {});

// Errors also name the file.
VORAZ_API GraphFile read_graph(const std::filesystem::path& path, const GraphOptions& options = {});

// A table of sources and targets, with or without a header.
VORAZ_API std::vector<VertexPair> parse_pairs(std::string bytes, const VertexNames& names);

}  // namespace voraz
