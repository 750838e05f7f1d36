#include <CLI/CLI.hpp>
#include <map>
#include <memory>

#include "commands.hpp"
#include "paths/settings.hpp"

namespace voraz::cli {
namespace {

constexpr unsigned kMaxSearchThreads = 1024;

constexpr const char* kFooter = R"(Examples:
  voraz paths roads.csv --from Porto --to Faro   one route
  voraz paths roads.csv --from Porto --steps     every distance, step by step
  voraz paths roads.gr.gz --pairs trips.csv --csv)";

CLI::Option* add_text(CLI::App& app, const char* name, const char* type,
                      std::optional<std::string>& text, const char* help) {
  const auto store = [&text](const std::string& value) { text = value; };
  return app.add_option_function<std::string>(name, store, help)->type_name(type);
}

void add_queries(CLI::App& app, PathsSettings& settings) {
  app.option_defaults()->group("Query");
  auto* from = add_text(app, "--from", "A", settings.from, "Paths from A");
  auto* to = add_text(app, "--to", "B", settings.to, "Paths to B; with --from, just that one");
  auto* pairs =
      add_text(app, "--pairs", "FILE", settings.pairs, "A path for each source and target in FILE");
  pairs->excludes(from, to);
  app.add_flag("--all-pairs", settings.all_pairs, "Every distance")->excludes(from, to, pairs);
  app.add_option("-T,--threads", settings.threads, "Use N threads (default and 0: every core)")
      ->type_name("N")
      ->check(CLI::Range(0U, kMaxSearchThreads).description(""));
}

void add_reading(CLI::App& app, GraphOptions& options) {
  static const std::map<std::string, GraphFormat> formats = {{"edges", GraphFormat::edge_list},
                                                             {"matrix", GraphFormat::weight_matrix},
                                                             {"dimacs", GraphFormat::dimacs},
                                                             {"mtx", GraphFormat::matrix_market},
                                                             {"graphml", GraphFormat::graphml}};
  app.option_defaults()->group("Input");
  app.add_flag("--undirected", options.undirected, "Every arc goes both ways");
  auto* weight = app.add_option("--weight", options.weight, "The weights' column or attribute");
  weight->type_name("NAME");
  app.add_flag("--unweighted", options.unweighted, "Count hops")->excludes(weight);
  app.add_option("--source-column", options.source_column, "A heading, or a number from 1")
      ->type_name("NAME");
  app.add_option("--target-column", options.target_column, "A heading, or a number from 1")
      ->type_name("NAME");
  app.add_flag_callback(
         "--header", [&options] { options.header = true; }, "The first row is a header")
      ->excludes(app.add_flag_callback(
          "--no-header", [&options] { options.header = false; }, "The first row is an arc"));
  app.add_option_function<std::string>(
         "--format", [&options](const std::string& name) { options.format = formats.at(name); },
         "edges, matrix, dimacs, mtx or graphml (default: by content)")
      ->type_name("NAME")
      ->check(CLI::IsMember(formats).description(""));
}

void add_output(CLI::App& app, PathsSettings& settings) {
  app.option_defaults()->group("Output");
  app.add_flag_callback(
         "--csv", [&settings] { settings.style = PathsStyle::csv; }, "Print CSV")
      ->excludes(app.add_flag_callback(
          "--json", [&settings] { settings.style = PathsStyle::json; }, "Print JSON"));
  app.add_flag("--paths", settings.whole_paths, "Give the whole path in every row");
  app.add_flag("--steps", settings.steps, "Show the distances after each settled vertex");
  add_text(app, "--dot", "OUT", settings.dot,
           "Write the graph for Graphviz, with the paths marked");
  app.add_flag("-f,--force", settings.force, "Let --dot replace a file");
  app.add_flag("-q,--quiet", settings.quiet, "Print no notes and no progress");
}

void check(const PathsSettings& settings) {
  const bool batch = settings.pairs || settings.all_pairs;
  if (!batch && !settings.from && !settings.to) {
    throw UsageError("say which paths to find, with --from, --to, --pairs or --all-pairs");
  }
  if (batch && (settings.steps || settings.dot)) {
    throw UsageError("--steps and --dot show one search, so they need --from or --to");
  }
  if (settings.graph == "-" && settings.pairs == "-") {
    throw UsageError("the graph and the pairs cannot both come from standard input");
  }
  if (settings.dot == "-" && (settings.steps || settings.style != PathsStyle::table)) {
    throw UsageError(
        "--dot - takes standard output, which leaves none for --steps, --csv or --json");
  }
}

}  // namespace

void add_paths_command(CLI::App& app, Action& action) {
  const auto settings = std::make_shared<PathsSettings>();
  CLI::App& command = *app.add_subcommand("paths", "Find shortest paths in a graph");
  command
      .add_option("GRAPH", settings->graph,
                  "An edge list, weight matrix, DIMACS, Matrix Market or GraphML file, or -")
      ->type_name("")
      ->required();
  add_queries(command, *settings);
  add_reading(command, settings->reading);
  add_output(command, *settings);
  command.footer(kFooter);
  command.callback([&action, settings] {
    action = [settings] {
      check(*settings);
      run_paths(*settings);
      return 0;
    };
  });
}

}  // namespace voraz::cli
