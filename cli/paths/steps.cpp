#include "paths/steps.hpp"

#include "output/table.hpp"
#include "paths/rows.hpp"

namespace voraz::cli {
namespace {

std::string as_table(const std::vector<Step>& steps, const std::vector<std::string>& names) {
  std::vector<Column> columns = {{"settled"}};
  for (const std::string& name : names) columns.push_back({name, Align::right});
  Table table(std::move(columns));
  for (const Step& step : steps) {
    std::vector<std::string> cells = {names[step.settled]};
    for (const std::string& cell : step.distances) cells.push_back(cell.empty() ? "∞" : cell);
    table.add_row(std::move(cells));
  }
  return table.to_string();
}

std::string as_csv(const std::vector<Step>& steps, const std::vector<std::string>& names) {
  std::string out = "settled";
  for (const std::string& name : names) out += ',' + name;
  for (const Step& step : steps) {
    out += '\n' + names[step.settled];
    for (const std::string& cell : step.distances) out += ',' + (cell.empty() ? "inf" : cell);
  }
  return out + '\n';
}

std::string as_json(const std::vector<Step>& steps, const std::vector<std::string>& names) {
  std::string out = "[";
  for (const Step& step : steps) {
    out += &step == steps.data() ? "\n" : ",\n";
    out += R"(  {"settled": )" + names[step.settled] + R"(, "distances": {)";
    for (std::size_t v = 0; v < names.size(); ++v) {
      out += (v > 0 ? ", " : "") + names[v] + ": ";
      out += step.distances[v].empty() ? "null" : step.distances[v];
    }
    out += "}}";
  }
  return out + "\n]";
}

}  // namespace

std::string format_steps(const std::vector<Step>& steps, const VertexNames& names,
                         PathsStyle style) {
  std::vector<std::string> formatted;
  for (Vertex v = 0; v < names.size(); ++v) formatted.push_back(format_name(names.name(v), style));
  if (style == PathsStyle::table) return as_table(steps, formatted);
  return style == PathsStyle::csv ? as_csv(steps, formatted) : as_json(steps, formatted);
}

}  // namespace voraz::cli
