#include "paths/printer.hpp"

#include <utility>

#include "support/standard_output.hpp"

namespace voraz::cli {
namespace {

// Up to this size, a table for people gives whole paths unasked.
constexpr std::size_t kSmallGraph = 50;

void write_reading(JsonWriter& json, const NamedGraph& graph) {
  const GraphReading& reading = graph.reading;
  const auto name_or_null = [&](std::string_view key, std::string_view name) {
    name.empty() ? json.key(key).null() : json.key(key).string(name);
  };
  const auto list = [&](std::string_view key, const std::vector<std::string>& items) {
    json.key(key).open_array();
    for (const std::string& item : items) json.string(item);
    json.close();
  };
  json.open_object().key("summary").string(reading.summary);
  json.key("format").string(graph.format ? format_flag(*graph.format) : "prepared");
  name_or_null("source", reading.source);
  name_or_null("target", reading.target);
  name_or_null("weight", reading.weight);
  json.key("direction").string(reading.direction);
  json.key("vertices").number(graph.names.size()).key("edges").number(reading.edges);
  list("ignored", reading.ignored);
  list("warnings", reading.warnings);
  json.close();
}

}  // namespace

Printer::Printer(const PathsSettings& settings, const NamedGraph& graph)
    : settings_(settings), graph_(graph) {
  json_.open_object().key("weighted").boolean(graph.weighted);
  write_reading(json_.key("reading"), graph);
}

bool Printer::whole_paths() const {
  return settings_.whole_paths ||
         (settings_.style == PathsStyle::table && graph_.names.size() <= kSmallGraph);
}

const RowFormat& Printer::begin_rows(std::string_view key, RowShape shape) {
  json_.key(key).open_array(JsonWriter::Layout::lines);
  const RowFormat& format = format_.emplace(settings_.style, graph_, std::move(shape), json_);
  heading_ = format.heading();
  return format;
}

void Printer::print_rows(std::string_view rows) {
  if (rows.empty()) return;
  if (!std::exchange(any_rows_, true)) {
    flush();
    // A thread cannot know whether rows came before its own, so each starts with a comma.
    if (settings_.style == PathsStyle::json) rows.remove_prefix(1);
  }
  write_standard_output(rows);
}

void Printer::end_rows() { json_.close(); }

void Printer::finish() {
  json_.close();
  flush();
}

void Printer::flush() {
  write_standard_output(settings_.style == PathsStyle::json ? json_text_ : heading_);
  json_text_.clear();
  heading_.clear();
}

}  // namespace voraz::cli
