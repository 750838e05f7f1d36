#include "paths/rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

// A longer name pushes its own row out of line, instead of widening all the others.
constexpr std::size_t kWidestNameColumn = 40;

std::string unreachable(PathsStyle style) {
  return style == PathsStyle::json ? "null" : style == PathsStyle::csv ? "inf" : "unreachable";
}

}  // namespace

std::string format_distance(std::optional<std::uint64_t> distance, PathsStyle style) {
  return distance ? std::to_string(*distance) : unreachable(style);
}

std::string format_distance(std::optional<double> distance, PathsStyle style) {
  if (!distance) return unreachable(style);
  return style == PathsStyle::table ? fmt::format("{:.12g}", *distance)
                                    : fmt::format("{}", *distance);
}

std::string format_name(std::string_view name, PathsStyle style) {
  if (style == PathsStyle::table) return visible(name);
  std::string out;
  (style == PathsStyle::csv ? append_csv_field : append_json_string)(out, name);
  return out;
}

RowShape pair_shape(std::size_t distance_width) {
  return {{{"source"}, {"target"}, {"distance", Cell::distance}}, distance_width};
}

RowFormat::RowFormat(PathsStyle style, const NamedGraph& graph, RowShape shape,
                     const JsonWriter& json)
    : style_(style), graph_(graph), json_(json), columns_(std::move(shape.columns)) {
  if (!shape.few_named) {
    name_starts_.push_back(0);
    for (Vertex vertex = 0; vertex < graph.names.size(); ++vertex) {
      formatted_names_ += format_name(graph.names.name(vertex), style);
      name_starts_.push_back(formatted_names_.size());
    }
  }
  if (style != PathsStyle::table) return;
  const std::size_t name_width = widest(Cell::name, shape);
  for (const auto& [heading, cell] : columns_) {
    widths_.push_back(
        std::max(heading.size(), cell == Cell::name ? name_width : widest(cell, shape)));
  }
}

std::size_t RowFormat::widest(Cell cell, const RowShape& shape) const {
  if (cell == Cell::distance) return shape.distance_width;
  std::size_t width = 0;
  const auto measure = [&](std::string_view name) {
    width = std::max(width, display_width(visible(name)));
  };
  if (cell == Cell::arc) {
    for (const std::string& name : graph_.edge_ids) measure(name);
  } else if (cell == Cell::name && shape.few_named) {
    for (const Vertex vertex : *shape.few_named) measure(graph_.names.name(vertex));
  } else if (cell == Cell::name) {
    for (Vertex vertex = 0; vertex < graph_.names.size(); ++vertex)
      measure(graph_.names.name(vertex));
  }
  return std::min(width, kWidestNameColumn);
}

std::string RowFormat::heading() const {
  if (style_ == PathsStyle::json) return "";
  std::string out;
  for (std::size_t i = 0; i < columns_.size(); ++i) append_cell(out, i, columns_[i].heading);
  return out.erase(out.find_last_not_of(' ') + 1) + '\n';
}

std::string RowFormat::arc_name(ArcId id) const {
  return graph_.edge_ids.empty() ? std::to_string(id) : graph_.edge_ids[id];
}

// For CSV and tables.
void RowFormat::append_cell(std::string& out, std::size_t column, std::string_view text) const {
  if (style_ == PathsStyle::csv) {
    if (column > 0) out += ',';
    out += text;
    return;
  }
  if (column > 0) out += "  ";
  const std::size_t padding = widths_[column] - std::min(widths_[column], display_width(text));
  const bool to_the_right = columns_[column].cell == Cell::distance;
  out.append(to_the_right ? padding : 0, ' ').append(text).append(to_the_right ? 0 : padding, ' ');
}

RowFormat::Row::Row(const RowFormat& format, std::string& out)
    : format_(format), out_(out), json_(format.json_.continued_in(out, false)) {
  if (format.style_ == PathsStyle::json) json_.open_object();
}

RowFormat::Row& RowFormat::Row::cell(std::string_view formatted) {
  if (format_.style_ == PathsStyle::json) {
    json_.key(format_.columns_[column_].heading).raw(formatted.empty() ? "null" : formatted);
  } else {
    format_.append_cell(out_, column_, formatted);
  }
  ++column_;
  return *this;
}

RowFormat::Row& RowFormat::Row::name(std::optional<Vertex> vertex) {
  if (!vertex) return cell("");
  const std::vector<std::size_t>& starts = format_.name_starts_;
  if (starts.empty()) return cell(format_name(format_.graph_.names.name(*vertex), format_.style_));
  const char* const names = format_.formatted_names_.data();
  return cell({names + starts[*vertex], names + starts[*vertex + 1]});
}

RowFormat::Row& RowFormat::Row::arc(std::optional<ArcId> id) {
  return cell(id ? format_name(format_.arc_name(*id), format_.style_) : "");
}

template <class Text>
RowFormat::Row& RowFormat::Row::list(std::span<const std::uint32_t> items, const Text& text_of) {
  const PathsStyle style = format_.style_;
  if (style == PathsStyle::json) {
    json_.key(format_.columns_[column_++].heading).open_array();
    for (const std::uint32_t item : items) json_.string(text_of(item));
    json_.close();
    return *this;
  }
  std::string joined;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) joined += " -> ";
    joined += style == PathsStyle::csv ? text_of(items[i]) : visible(text_of(items[i]));
  }
  return cell(style == PathsStyle::csv ? format_name(joined, style) : joined);
}

RowFormat::Row& RowFormat::Row::path(std::span<const Vertex> vertices) {
  return list(vertices, [this](Vertex vertex) { return format_.graph_.names.name(vertex); });
}

RowFormat::Row& RowFormat::Row::arcs(std::span<const ArcId> ids) {
  return list(ids, [this](ArcId id) { return format_.arc_name(id); });
}

void RowFormat::Row::end() {
  if (format_.style_ == PathsStyle::json) {
    json_.close();
    return;
  }
  if (format_.style_ == PathsStyle::table) out_.erase(out_.find_last_not_of(' ') + 1);
  out_ += '\n';
}

}  // namespace voraz::cli
