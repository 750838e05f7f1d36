#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <memory>

#include "commands.hpp"
#include "paths/files.hpp"
#include "paths/queries.hpp"
#include "support/input_file.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

constexpr const char* kFooter = R"(Examples:
  voraz paths roads.csv --from Porto --to Faro   one route
  voraz paths roads.csv --from Porto --steps     every distance, step by step
  voraz paths roads.csv --nearest clinics.csv --reverse --within 5000
  voraz paths roads.gr.gz --prepare roads.vrg    once, to make routes fast
  voraz paths roads.vrg --pairs trips.csv --csv)";

// In the order of GraphFormat.
constexpr std::array<std::string_view, 10> kFormats = {
    "edges", "matrix", "dimacs", "mtx", "graphml", "gml", "pajek", "tntp", "metis", "json"};
static_assert(kFormats.size() == static_cast<std::size_t>(GraphFormat::node_link) + 1);

std::string list_formats() {
  std::string list(kFormats.front());
  for (const std::string_view name : std::span(kFormats).subspan(1)) {
    list.append(name == kFormats.back() ? " or " : ", ").append(name);
  }
  return list;
}

GraphFormat parse_format(const std::string& name) {
  const auto found = std::ranges::find(kFormats, name);
  if (found == kFormats.end()) refuse_value("--format", list_formats(), name);
  return static_cast<GraphFormat>(found - kFormats.begin());
}

DistanceLimit parse_limit(const std::string& text) {
  DistanceLimit limit;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, limit.real);
  if (error != std::errc() || stop != end || !(limit.real >= 0)) {
    refuse_value("--within", "a distance that is not negative, such as 500 or 2.5", text);
  }
  limit.whole = limit.real < 0x1p64 ? static_cast<std::uint64_t>(limit.real) : UINT64_MAX;
  // A double would round digits past 2^53.
  if (text.find_first_of("eE") == std::string::npos) std::from_chars(text.data(), end, limit.whole);
  return limit;
}

void add_queries(CommandLine& line, PathsSettings& settings) {
  line.heading("Query");
  const Option& from = line.text("--from", "A", settings.from, "Paths from A");
  const Option& to = line.text("--to", "B", settings.to, "Paths to B; with --from, just that one");
  line.number("--ties", settings.ties, 1, UINT32_MAX,
              "With both: up to N equally short paths, and their count");
  const Option& pairs =
      line.input("--pairs", "FILE", settings.pairs, "A path for each source and target in FILE")
          .excludes(from, to);
  const Option& all =
      line.flag("--all-pairs", settings.all_pairs, "Every distance").excludes(from, to, pairs);
  const Option& nearest = line.input("--nearest", "FILE", settings.nearest,
                                     "Paths from the nearest of the vertices in FILE")
                              .excludes(from, to, pairs, all);
  line.flag("--reverse", settings.reverse, "With --nearest: paths to the nearest");
  const Option& sources = line.input("--sources", "FILE", settings.sources,
                                     "A table of distances from these vertices...")
                              .excludes(from, to, pairs, all, nearest);
  line.input("--targets", "FILE", settings.targets, "...to these");
  const Option& within = line.value(
      "--within", "DISTANCE",
      [&settings](const std::string& text) { settings.limit = parse_limit(text); },
      "Stop there, and leave out the rows past it");
  line.output("--prepare", "OUT", settings.prepare,
              "Write a graph that answers pairs and tables far faster")
      .excludes(from, to, pairs, all, nearest, sources, within);
  line.threads(settings.threads);
}

void add_reading(CommandLine& line, LoadOptions& options) {
  line.heading("Input");
  line.flag("--undirected", options.undirected, "Every arc goes both ways");
  const Option& weight =
      line.text("--weight", "NAME", options.weight, "The weights' column or attribute");
  line.flag("--unweighted", options.unweighted, "Count hops").excludes(weight);
  line.flag("--zero-means-none", options.zero_means_none, "A weight of 0 is no arc");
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
      list_formats() + " (default: by content)");
}

void add_output(CommandLine& line, PathsSettings& settings) {
  line.heading("Output");
  const Option& csv = line.flag(
      "--csv", [&settings] { settings.style = PathsStyle::csv; }, "Print CSV");
  line.flag(
          "--json", [&settings] { settings.style = PathsStyle::json; }, "Print JSON")
      .excludes(csv);
  line.flag("--paths", settings.whole_paths, "Give the whole path in every row");
  line.flag("--edges", settings.reading.keep_edge_ids,
            "Say which edges a path takes, by their rows");
  line.text("--edge-id", "NAME", settings.reading.edge_id, "The same, by this column or attribute");
  line.flag("--steps", settings.steps, "Show the distances after each settled vertex");
  line.output("--dot", "OUT", settings.dot, "Write the graph for Graphviz, with the paths marked");
  line.flag("-f,--force", settings.force, "Let --dot or --prepare replace a file");
  line.flag("-q,--quiet", settings.quiet, "Print no notes and no progress, but warnings");
}

void check(const PathsSettings& settings) {
  if (settings.sources.has_value() != settings.targets.has_value()) {
    throw UsageError("a table needs both --sources and --targets");
  }
  if (settings.reverse && !settings.nearest) throw UsageError("--reverse needs --nearest");
  if (settings.ties > 0 && !(settings.from && settings.to)) {
    throw UsageError("--ties needs both --from and --to");
  }
  const bool one_search = settings.from || settings.to || settings.nearest;
  if (!one_search && !settings.is_batch() && !settings.prepare) {
    throw UsageError(
        "say which paths to find, with --from, --to, --pairs, --all-pairs, --nearest, or --sources "
        "and --targets");
  }
  if (!one_search && (settings.steps || settings.dot)) {
    throw UsageError("--steps and --dot show one search, so they need --from or --to");
  }
  if (settings.steps && (settings.nearest || settings.ties > 0)) {
    throw UsageError(
        "--steps follows one path from one vertex, so it excludes --nearest and --ties");
  }
  if (settings.prepare == "-" && settings.style == PathsStyle::json) {
    throw UsageError("--prepare - takes standard output, which leaves none for --json");
  }
  if (settings.dot == "-" && (settings.steps || settings.style != PathsStyle::table)) {
    throw UsageError(
        "--dot - takes standard output, which leaves none for --steps, --csv or --json");
  }
}

void run(const PathsSettings& settings) {
  if (settings.prepare) return prepare_file(settings);
  (settings.is_batch() ? run_searches : run_search)(settings, read_named_graph(settings));
}

}  // namespace

std::string_view format_flag(GraphFormat format) {
  return kFormats.at(static_cast<std::size_t>(format));
}

Action declare_paths(CommandLine& line) {
  const auto settings = std::make_shared<PathsSettings>();
  line.input("GRAPH", "", settings->graph,
             "An edge list, a file in another --format, a prepared graph, or -")
      .required();
  add_queries(line, *settings);
  add_reading(line, settings->reading);
  add_output(line, *settings);
  line.footer(kFooter);
  return [settings] {
    check(*settings);
    naming_errors(input_name(settings->graph), [&] { run(*settings); });
    return 0;
  };
}

}  // namespace voraz::cli
