// Runs the query that the settings ask for, and prints its result.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <numeric>

#include "paths/dot.hpp"
#include "paths/rows.hpp"
#include "paths/steps.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/progress.hpp"
#include "support/report.hpp"
#include "support/standard_output.hpp"

namespace voraz::cli {
namespace {

// Up to this size, a table for people gives whole paths unasked.
constexpr std::size_t kSmallGraph = 50;
// Batches print before they know their longest distance.
constexpr std::size_t kBatchDistanceWidth = 13;
constexpr std::size_t kFlushBytes = std::size_t{1} << 16;

template <class Weight>
class Query {
 public:
  Query(const PathsSettings& settings, const InputFile& input, const GraphFile& file,
        const Graph<Weight>& graph)
      : settings_(settings),
        input_(input),
        file_(file),
        graph_(graph),
        style_(settings.style),
        whole_paths_(settings.whole_paths ||
                     (style_ == PathsStyle::table && graph.vertex_count() <= kSmallGraph)) {}

  void run() {
    if (settings_.all_pairs) return all_pairs();
    if (settings_.pairs) return listed_pairs();
    if (settings_.from && settings_.to) {
      const Vertex source = file_.names.at(*settings_.from);
      return one_pair({source, file_.names.at(*settings_.to)});
    }
    tree(file_.names.at(settings_.from ? *settings_.from : *settings_.to));
  }

 private:
  [[nodiscard]] std::string name(Vertex vertex) const {
    return format_name(file_.names.name(vertex), style_);
  }

  // Prints whatever comes before the result. False if the result is not to be printed.
  [[nodiscard]] bool open() const {
    if (settings_.dot == "-") return false;
    if (style_ == PathsStyle::json) {
      write_standard_output(fmt::format("{{\"weighted\": {}, ", file_.weighted));
    }
    if (!settings_.steps) return true;
    const std::string steps = format_steps(steps_, file_.names, style_);
    write_standard_output(style_ == PathsStyle::json    ? "\"steps\": " + steps + ", "
                          : style_ == PathsStyle::table ? steps + '\n'
                                                        : steps);
    return style_ != PathsStyle::csv;
  }

  template <class PrintRows>
  void print_rows(const RowFormat& format, std::string_view json_key,
                  const PrintRows& print) const {
    if (style_ == PathsStyle::json) write_standard_output(fmt::format("\"{}\": ", json_key));
    write_standard_output(format.opening());
    print();
    write_standard_output(format.closing());
    if (style_ == PathsStyle::json) write_standard_output("}\n");
  }

  void record_steps(Dijkstra<Weight>& search, Vertex root, Vertex last) {
    if (graph_.vertex_count() > kMaxStepVertices) {
      throw Error(ErrorKind::limit, fmt::format("--steps shows at most {} vertices, not {}",
                                                kMaxStepVertices, graph_.vertex_count()));
    }
    search.run_textbook(root, [&](Vertex settled) {
      if (!steps_.empty() && steps_.back().settled == last) return;
      Step& step = steps_.emplace_back(Step{settled, {}});
      for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
        const auto distance = search.distance(v);
        step.distances.push_back(distance ? format_distance(distance, style_) : "");
      }
    });
  }

  void draw(const Marks& marks) const {
    write_file(*settings_.dot, to_dot(file_, marks),
               {.overwrite = settings_.force, .source = &input_, .copy_attributes = false});
  }

  [[nodiscard]] Marks mark_tree(const Dijkstra<Weight>& search, Vertex root) const {
    Marks marks{{root}, {}, {}};
    for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
      if (const auto distance = search.distance(v)) {
        marks.distances.emplace_back(v, format_distance(distance, PathsStyle::table));
      }
      if (const auto parent = search.predecessor(v)) {
        marks.arcs.push_back(settings_.from ? std::pair(*parent, v) : std::pair(v, *parent));
      }
    }
    return marks;
  }

  [[nodiscard]] RowFormat tree_format(const Dijkstra<Weight>& search) const {
    std::size_t width = 0;
    for (Vertex v = 0; style_ == PathsStyle::table && v < graph_.vertex_count(); ++v) {
      width = std::max(width, format_distance(search.distance(v), style_).size());
    }
    std::vector<RowColumn> columns = {
        {"vertex"}, {"distance", Cell::distance}, {settings_.from ? "predecessor" : "next"}};
    if (whole_paths_) columns.push_back({"path", Cell::path});
    return {style_, file_.names, std::move(columns), width};
  }

  // From the root with --from, and to it with --to.
  void tree(Vertex root) {
    Dijkstra search(settings_.from ? graph_ : graph_.reversed());
    if (settings_.steps) {
      record_steps(search, root, kNoVertex);
    } else {
      search.run(root);
    }
    if (settings_.dot) draw(mark_tree(search, root));
    if (!open()) return;
    if (style_ == PathsStyle::json) {
      write_standard_output((settings_.from ? "\"source\": " : "\"target\": ") + name(root) + ", ");
    }
    const RowFormat format = tree_format(search);
    print_rows(format, "vertices", [&] {
      std::string out;
      for (Vertex v = 0; v < graph_.vertex_count(); ++v) {
        RowFormat::Row row(format, out, v == 0);
        row.name(v).distance(search.distance(v)).name(search.predecessor(v));
        if (whole_paths_) {
          std::vector<Vertex> path = search.path(v);
          if (!settings_.from) std::reverse(path.begin(), path.end());
          row.path(path);
        }
        row.end();
        if (out.size() >= kFlushBytes) write_standard_output(std::exchange(out, {}));
      }
      write_standard_output(out);
    });
  }

  [[nodiscard]] RowFormat pair_format(bool with_path, std::size_t distance_width) const {
    std::vector<RowColumn> columns = {{"source"}, {"target"}, {"distance", Cell::distance}};
    if (with_path) columns.push_back({"path", Cell::path});
    return {style_, file_.names, std::move(columns), distance_width};
  }

  static std::string route_row(const RowFormat& format, bool first, VertexPair pair,
                               const Route<Weight>& route) {
    std::string out;
    RowFormat::Row row(format, out, first);
    row.name(pair.source).name(pair.target).distance(route.distance).path(route.path).end();
    return out;
  }

  void one_pair(VertexPair pair) {
    Route<Weight> route;
    if (settings_.steps) {
      Dijkstra search(graph_);
      record_steps(search, pair.source, pair.target);
      route = {search.distance(pair.target), search.path(pair.target)};
    } else {
      route = PairSearch(graph_).run(pair.source, pair.target);
    }
    if (settings_.dot) {
      Marks marks{{pair.source, pair.target}, {}, {}};
      marks.distances.emplace_back(pair.target, format_distance(route.distance, PathsStyle::table));
      for (std::size_t i = 1; i < route.path.size(); ++i) {
        marks.arcs.emplace_back(route.path[i - 1], route.path[i]);
      }
      draw(marks);
    }
    if (!open()) return;
    const RowFormat format = pair_format(true, format_distance(route.distance, style_).size());
    print_rows(format, "routes",
               [&] { write_standard_output(route_row(format, true, pair, route)); });
  }

  [[nodiscard]] Progress start_progress(std::size_t queries) const {
    return {"Searching", queries, Progress::Unit::items,
            !settings_.quiet && isatty(STDOUT_FILENO) == 0};
  }

  static InOrder print_later(std::string text, Progress& progress) {
    return [text = std::move(text), &progress] {
      write_standard_output(text);
      progress.advance(1);
    };
  }

  void listed_pairs() {
    const std::vector<VertexPair> pairs = naming_errors(input_name(*settings_.pairs), [&] {
      return parse_pairs(read_file(*settings_.pairs), file_.names);
    });
    if (!open()) return;
    const RowFormat format = pair_format(true, kBatchDistanceWidth);
    Progress progress = start_progress(pairs.size());
    const auto visit = [&](std::size_t index, const Route<Weight>& route) {
      return print_later(route_row(format, index == 0, pairs[index], route), progress);
    };
    print_rows(format, "routes", [&] { search_pairs(graph_, pairs, visit, settings_.threads); });
  }

  void all_pairs() {
    std::vector<Vertex> vertices(graph_.vertex_count());
    std::iota(vertices.begin(), vertices.end(), 0);
    if (!open()) return;
    const RowFormat format = pair_format(whole_paths_, kBatchDistanceWidth);
    Progress progress = start_progress(vertices.size());
    const auto visit = [&](std::size_t source, const Dijkstra<Weight>& search) {
      std::string out;
      for (const Vertex target : vertices) {
        RowFormat::Row row(format, out, source == 0 && target == 0);
        row.name(vertices[source]).name(target).distance(search.distance(target));
        if (whole_paths_) row.path(search.path(target));
        row.end();
      }
      return print_later(std::move(out), progress);
    };
    print_rows(format, "routes",
               [&] { search_sources(graph_, vertices, visit, settings_.threads); });
  }

  const PathsSettings& settings_;
  const InputFile& input_;
  const GraphFile& file_;
  const Graph<Weight>& graph_;
  PathsStyle style_;
  bool whole_paths_;
  std::vector<Step> steps_;
};

}  // namespace

void run_paths(const PathsSettings& settings) {
  InputFile input(settings.graph);
  naming_errors(input.name(), [&] {
    const GraphFile file = parse_graph(input.read_all(), settings.reading);
    for (const std::string& note : file.notes) {
      if (!settings.quiet) report(input.name() + ": " + note);
    }
    std::visit([&](const auto& graph) { Query(settings, input, file, graph).run(); }, file.graph);
  });
}

}  // namespace voraz::cli
