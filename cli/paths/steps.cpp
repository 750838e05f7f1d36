#include "paths/steps.hpp"

#include "output/table.hpp"
#include "paths/rows.hpp"

namespace voraz::cli {
namespace {

std::vector<std::string> format_names(const VertexNames& names, PathsStyle style) {
  std::vector<std::string> formatted(names.size());
  for (Vertex v = 0; v < names.size(); ++v) formatted[v] = format_name(names.name(v), style);
  return formatted;
}

}  // namespace

std::string steps_as_table(const std::vector<Step>& steps, const VertexNames& names) {
  const std::vector<std::string> shown = format_names(names, PathsStyle::table);
  std::vector<Column> columns = {{"settled"}};
  for (const std::string& name : shown) columns.push_back({name});
  Table table(std::move(columns));
  for (const Step& step : steps) {
    std::vector<std::string> row = {shown[step.settled]};
    for (const StepCell& cell : step.cells) {
      std::string& text = row.emplace_back(cell.distance.empty() ? "∞" : cell.distance);
      if (cell.predecessor != kNoVertex) text += " (" + shown[cell.predecessor] + ")";
      if (cell.changed) text += '*';
    }
    table.add_row(std::move(row));
  }
  return table.to_string() +
         "In brackets is the vertex that a distance came by; * marks a change.\n";
}

std::string steps_as_csv(const std::vector<Step>& steps, const VertexNames& names) {
  const std::vector<std::string> fields = format_names(names, PathsStyle::csv);
  std::string out = "settled";
  for (const std::string& name : fields) out += ',' + name;
  for (const Step& step : steps) {
    out += '\n' + fields[step.settled];
    for (const StepCell& cell : step.cells)
      out += ',' + (cell.distance.empty() ? "inf" : cell.distance);
  }
  return out + '\n';
}

void write_steps(JsonWriter& json, const std::vector<Step>& steps, const VertexNames& names) {
  json.open_array(JsonWriter::Layout::lines);
  for (const Step& step : steps) {
    json.open_object().key("settled").string(names.name(step.settled));
    json.key("distances").open_object();
    for (Vertex v = 0; v < names.size(); ++v) {
      const std::string& distance = step.cells[v].distance;
      json.key(names.name(v)).raw(distance.empty() ? "null" : distance);
    }
    json.close().key("predecessors").open_object();
    for (Vertex v = 0; v < names.size(); ++v) {
      const Vertex predecessor = step.cells[v].predecessor;
      json.key(names.name(v));
      predecessor == kNoVertex ? json.null() : json.string(names.name(predecessor));
    }
    json.close().key("changed").open_array();
    for (Vertex v = 0; v < names.size(); ++v) {
      if (step.cells[v].changed) json.string(names.name(v));
    }
    json.close().close();
  }
  json.close();
}

}  // namespace voraz::cli
