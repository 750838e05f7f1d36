#include <map>
#include <memory>

#include "commands.hpp"
#include "paths/settings.hpp"

namespace voraz::cli {
namespace {

constexpr const char* kFooter = R"(Examples:
  voraz paths roads.csv --from Porto --to Faro   one route
  voraz paths roads.csv --from Porto --steps     every distance, step by step
  voraz paths roads.gr.gz --pairs trips.csv --csv)";

void add_queries(CommandLine& line, PathsSettings& settings) {
  line.heading("Query");
  const Option& from = line.text("--from", "A", settings.from, "Paths from A");
  const Option& to = line.text("--to", "B", settings.to, "Paths to B; with --from, just that one");
  const Option& pairs =
      line.input("--pairs", "FILE", settings.pairs, "A path for each source and target in FILE")
          .excludes(from, to);
  line.flag("--all-pairs", settings.all_pairs, "Every distance").excludes(from, to, pairs);
  line.threads(settings.threads);
}

GraphFormat parse_format(const std::string& name) {
  static const std::map<std::string, GraphFormat> formats = {{"edges", GraphFormat::edge_list},
                                                             {"matrix", GraphFormat::weight_matrix},
                                                             {"dimacs", GraphFormat::dimacs},
                                                             {"mtx", GraphFormat::matrix_market},
                                                             {"graphml", GraphFormat::graphml}};
  const auto found = formats.find(name);
  if (found == formats.end())
    refuse_value("--format", "edges, matrix, dimacs, mtx or graphml", name);
  return found->second;
}

void add_reading(CommandLine& line, GraphOptions& options) {
  line.heading("Input");
  line.flag("--undirected", options.undirected, "Every arc goes both ways");
  const Option& weight =
      line.text("--weight", "NAME", options.weight, "The weights' column or attribute");
  line.flag("--unweighted", options.unweighted, "Count hops").excludes(weight);
  line.text("--source-column", "NAME", options.source_column, "A heading, or a number from 1");
  line.text("--target-column", "NAME", options.target_column, "A heading, or a number from 1");
  const Option& header = line.flag(
      "--header", [&options] { options.header = true; }, "The first row is a header");
  line.flag(
          "--no-header", [&options] { options.header = false; }, "The first row is an arc")
      .excludes(header);
  line.value(
      "--format", "NAME",
      [&options](const std::string& name) { options.format = parse_format(name); },
      "edges, matrix, dimacs, mtx or graphml (default: by content)");
}

void add_output(CommandLine& line, PathsSettings& settings) {
  line.heading("Output");
  const Option& csv = line.flag(
      "--csv", [&settings] { settings.style = PathsStyle::csv; }, "Print CSV");
  line.flag(
          "--json", [&settings] { settings.style = PathsStyle::json; }, "Print JSON")
      .excludes(csv);
  line.flag("--paths", settings.whole_paths, "Give the whole path in every row");
  line.flag("--steps", settings.steps, "Show the distances after each settled vertex");
  line.output("--dot", "OUT", settings.dot, "Write the graph for Graphviz, with the paths marked");
  line.flag("-f,--force", settings.force, "Let --dot replace a file");
  line.flag("-q,--quiet", settings.quiet, "Print no notes and no progress");
}

void check(const PathsSettings& settings) {
  const bool batch = settings.pairs || settings.all_pairs;
  if (!batch && !settings.from && !settings.to) {
    throw UsageError("say which paths to find, with --from, --to, --pairs or --all-pairs");
  }
  if (batch && (settings.steps || settings.dot)) {
    throw UsageError("--steps and --dot show one search, so they need --from or --to");
  }
  if (settings.dot == "-" && (settings.steps || settings.style != PathsStyle::table)) {
    throw UsageError(
        "--dot - takes standard output, which leaves none for --steps, --csv or --json");
  }
}

}  // namespace

Action declare_paths(CommandLine& line) {
  const auto settings = std::make_shared<PathsSettings>();
  line.input("GRAPH", "", settings->graph,
             "An edge list, weight matrix, DIMACS, Matrix Market or GraphML file, or -")
      .required();
  add_queries(line, *settings);
  add_reading(line, settings->reading);
  add_output(line, *settings);
  line.footer(kFooter);
  return [settings] {
    check(*settings);
    run_paths(*settings);
    return 0;
  };
}

}  // namespace voraz::cli
