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

void pad(std::string& out, std::size_t used, std::size_t width) {
  if (used < width) out.append(width - used, ' ');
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

RowFormat::RowFormat(PathsStyle style, const VertexNames& names, std::vector<RowColumn> columns,
                     std::size_t distance_width)
    : style_(style), names_(names), columns_(std::move(columns)) {
  for (Vertex vertex = 0; vertex < names.size(); ++vertex) {
    const std::string name = format_name(names.name(vertex), style);
    if (style == PathsStyle::table) name_width_ = std::max(name_width_, display_width(name));
    formatted_names_ += name;
    name_starts_.push_back(formatted_names_.size());
  }
  write_opening(distance_width);
}

void RowFormat::write_opening(std::size_t distance_width) {
  if (style_ == PathsStyle::json) {
    opening_ = "[";
    return;
  }
  const bool table = style_ == PathsStyle::table;
  for (const auto& [heading, cell] : columns_) {
    const std::size_t content =
        cell == Cell::distance ? distance_width : std::min(name_width_, kWidestNameColumn);
    widths_.push_back(table ? std::max(heading.size(), content) : 0);
    if (widths_.size() > 1) opening_ += table ? "  " : ",";
    if (cell == Cell::distance) pad(opening_, heading.size(), widths_.back());
    opening_ += heading;
    if (cell == Cell::name && widths_.size() < columns_.size()) {
      pad(opening_, heading.size(), widths_.back());
    }
  }
  opening_ += '\n';
}

std::string_view RowFormat::closing() const { return style_ == PathsStyle::json ? "\n]" : ""; }

std::string_view RowFormat::formatted(Vertex vertex) const {
  return {formatted_names_.data() + name_starts_[vertex],
          formatted_names_.data() + name_starts_[vertex + 1]};
}

RowFormat::Row::Row(const RowFormat& format, std::string& out, bool first)
    : format_(format), out_(out) {
  if (format.style_ == PathsStyle::json) out += first ? "\n  {" : ",\n  {";
}

void RowFormat::Row::start_cell() {
  if (format_.style_ == PathsStyle::json) {
    out_.append(column_ > 0 ? ", \"" : "\"").append(format_.columns_[column_].heading) += "\": ";
  } else if (column_ > 0) {
    out_.append(format_.style_ == PathsStyle::csv ? "," : "  ");
  }
  ++column_;
}

RowFormat::Row& RowFormat::Row::name(std::optional<Vertex> vertex) {
  start_cell();
  const std::string_view text = vertex                               ? format_.formatted(*vertex)
                                : format_.style_ == PathsStyle::json ? "null"
                                                                     : "";
  out_ += text;
  if (format_.style_ == PathsStyle::table) {
    pad(out_, display_width(text), format_.widths_[column_ - 1]);
  }
  return *this;
}

RowFormat::Row& RowFormat::Row::number(std::string_view text) {
  start_cell();
  if (format_.style_ == PathsStyle::table) pad(out_, text.size(), format_.widths_[column_ - 1]);
  out_ += text;
  return *this;
}

RowFormat::Row& RowFormat::Row::path(std::span<const Vertex> vertices) {
  start_cell();
  const PathsStyle style = format_.style_;
  std::string joined;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (i > 0) joined += style == PathsStyle::json ? ", " : " -> ";
    if (style == PathsStyle::csv) {
      joined += format_.names_.name(vertices[i]);
    } else {
      joined += format_.formatted(vertices[i]);
    }
  }
  if (style == PathsStyle::csv) {
    append_csv_field(out_, joined);
  } else {
    out_ += style == PathsStyle::json ? '[' + joined + ']' : joined;
  }
  return *this;
}

void RowFormat::Row::end() {
  if (format_.style_ == PathsStyle::table) out_.erase(out_.find_last_not_of(' ') + 1);
  out_ += format_.style_ == PathsStyle::json ? '}' : '\n';
}

}  // namespace voraz::cli
