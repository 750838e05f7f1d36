// Results row by row, in any style, so that none has to be held in memory.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "output/json.hpp"
#include "paths/settings.hpp"
#include "voraz/named_graph.hpp"

namespace voraz::cli {

// Exact for programs; for people, without the noise of rounding.
std::string format_distance(std::optional<std::uint64_t> distance, PathsStyle style);
std::string format_distance(std::optional<double> distance, PathsStyle style);

std::string format_name(std::string_view name, PathsStyle style);

enum class Cell { name, distance, arc, list };

struct RowColumn {
  std::string_view heading;
  Cell cell = Cell::name;
};

struct RowShape {
  std::vector<RowColumn> columns;
  std::size_t distance_width = 0;  // a table aligns distances to the right in this many characters
  // The vertices in the columns of names, if there will be few rows. Otherwise every name is
  // formatted beforehand, which would take longer than a short query.
  std::optional<std::vector<Vertex>> few_named = {};

  // Adds `path`, and `edges` if the graph knows its arcs' ids.
  template <class Weight>
  void add_route(const Graph<Weight>& graph) {
    columns.push_back({"path", Cell::list});
    if (graph.has_arc_ids()) columns.push_back({"edges", Cell::list});
  }
};

// source, target and distance.
RowShape pair_shape(std::size_t distance_width);

// Immutable, so that threads can format rows at once.
class RowFormat {
 public:
  // In JSON, the rows are items of the array that is open in `json`.
  RowFormat(PathsStyle style, const NamedGraph& graph, RowShape shape, const JsonWriter& json);

  // Empty in JSON.
  [[nodiscard]] std::string heading() const;

  // Appends one row. Call a member for each column, in order, and then end().
  class Row {
   public:
    Row(const RowFormat& format, std::string& out);

    Row& name(std::optional<Vertex> vertex);
    Row& arc(std::optional<ArcId> id);
    Row& path(std::span<const Vertex> vertices);
    template <class Sum>
    Row& distance(std::optional<Sum> sum) {
      return cell(format_distance(sum, format_.style_));
    }
    // The columns of RowShape::add_route().
    template <class Weight>
    Row& route(const Graph<Weight>& graph, std::span<const Vertex> vertices) {
      path(vertices);
      return graph.has_arc_ids() ? arcs(graph.arc_ids_along(vertices)) : *this;
    }
    void end();

   private:
    Row& arcs(std::span<const ArcId> ids);
    template <class Text>
    Row& list(std::span<const std::uint32_t> items, const Text& text_of);
    Row& cell(std::string_view formatted);

    const RowFormat& format_;
    std::string& out_;
    JsonWriter json_;
    std::size_t column_ = 0;
  };

 private:
  [[nodiscard]] std::string arc_name(ArcId id) const;
  [[nodiscard]] std::size_t widest(Cell cell, const RowShape& shape) const;
  void append_cell(std::string& out, std::size_t column, std::string_view text) const;

  PathsStyle style_;
  const NamedGraph& graph_;
  JsonWriter json_;
  std::vector<RowColumn> columns_;
  std::vector<std::size_t> widths_;
  std::string formatted_names_;
  std::vector<std::size_t> name_starts_;  // empty if names are formatted as they come
};

}  // namespace voraz::cli
