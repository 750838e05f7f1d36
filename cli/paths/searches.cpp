// The queries that make one search, which can also be drawn or shown step by step.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "paths/dot.hpp"
#include "paths/files.hpp"
#include "paths/printer.hpp"
#include "paths/queries.hpp"
#include "paths/steps.hpp"
#include "support/output_file.hpp"
#include "support/report.hpp"
#include "support/standard_output.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kFlushBytes = std::size_t{1} << 16;

void report_ties(const PathsSettings& settings, const TieCount& count, std::size_t shown) {
  const std::string text = fmt::format(
      "{}{} shortest path{}{}", count.exact ? "" : "at least ", count.digits,
      count.digits == "1" ? "" : "s",
      count.exact && count.digits == std::to_string(shown) ? "" : fmt::format("; {} shown", shown));
  if (settings.style == PathsStyle::table) write_standard_output(text + '\n');
  if (settings.style == PathsStyle::csv && !settings.quiet) report(text);
}

template <class Weight>
class Search {
 public:
  Search(const PathsSettings& settings, const NamedGraph& named, const Router<Weight>& router)
      : settings_(settings),
        named_(named),
        router_(router),
        graph_(router.graph()),
        within_(settings.within<Weight>()),
        backward_(settings.reverse || (settings.to && !settings.from)),
        printer_(settings, named) {}

  void run() {
    const VertexNames& names = named_.names;
    if (settings_.nearest) {
      tree(read_vertices(*settings_.nearest, names));
    } else if (settings_.from && settings_.to) {
      const VertexPair ends = {names.at(*settings_.from), names.at(*settings_.to)};
      settings_.ties > 0 ? ties(ends) : one_pair(ends);
    } else {
      tree({names.at(settings_.from.value_or(settings_.to.value_or("")))});
    }
  }

 private:
  // The textbook search knows no limit, so that is applied here.
  [[nodiscard]] Within<Weight> distance(const Dijkstra<Weight>& search, Vertex vertex) const {
    const auto found = search.distance(vertex);
    return within_ && found > within_ ? std::nullopt : found;
  }

  void record_steps(Dijkstra<Weight>& search, Vertex root, Vertex last) {
    if (graph_.vertex_count() > kMaxStepVertices) {
      throw Error(ErrorKind::limit, fmt::format("--steps shows at most {} vertices, not {}",
                                                kMaxStepVertices, graph_.vertex_count()));
    }
    std::vector<Within<Weight>> before(graph_.vertex_count());
    before[root] = 0;
    search.run_textbook(root, [&](Vertex settled) {
      if (!distance(search, settled) || (!steps_.empty() && steps_.back().settled == last)) return;
      Step& step = steps_.emplace_back(Step{settled, std::vector<StepCell>(before.size())});
      for (Vertex v = 0; v < before.size(); ++v) {
        const Within<Weight> now = distance(search, v);
        if (!now) continue;
        step.cells[v] = {format_distance(now, settings_.style),
                         search.predecessor(v).value_or(kNoVertex),
                         std::exchange(before[v], now) != now};
      }
    });
  }

  // Writes the drawing and the steps. False if they leave no room for the result.
  template <class Mark>
  [[nodiscard]] bool show_workings(const Mark& mark) {
    if (settings_.dot) {
      write_file(*settings_.dot, to_dot(named_, mark()), {.overwrite = settings_.force});
    }
    if (!settings_.steps) return settings_.dot != "-";
    if (settings_.style == PathsStyle::json) {
      write_steps(printer_.json().key("steps"), steps_, named_.names);
      return true;
    }
    const bool is_table = settings_.style == PathsStyle::table;
    write_standard_output(is_table ? steps_as_table(steps_, named_.names) + '\n'
                                   : steps_as_csv(steps_, named_.names));
    return is_table;
  }

  [[nodiscard]] Marks mark_tree(const Dijkstra<Weight>& search, std::vector<Vertex> roots) const {
    Marks marks{std::move(roots), {}, {}};
    for (const Vertex v : search.reached()) {
      if (!distance(search, v)) continue;
      marks.distances.emplace_back(v, format_distance(search.distance(v), PathsStyle::table));
      if (const auto parent = search.predecessor(v)) {
        marks.arcs.push_back(backward_ ? std::pair(v, *parent) : std::pair(*parent, v));
      }
    }
    return marks;
  }

  static void mark_route(Marks& marks, const Route<Weight>& route) {
    marks.distances = {{marks.ends.back(), format_distance(route.distance, PathsStyle::table)}};
    for (std::size_t i = 1; i < route.path.size(); ++i) {
      marks.arcs.emplace_back(route.path[i - 1], route.path[i]);
    }
  }

  [[nodiscard]] std::vector<Vertex> tree_rows(const Dijkstra<Weight>& search) const {
    std::vector<Vertex> rows =
        within_ ? search.reached() : std::vector<Vertex>(graph_.vertex_count());
    if (within_) {
      std::erase_if(rows, [&](Vertex v) { return !distance(search, v); });
    } else {
      std::iota(rows.begin(), rows.end(), 0);
    }
    return rows;
  }

  [[nodiscard]] RowShape tree_shape(const Dijkstra<Weight>& search,
                                    const std::vector<Vertex>& rows) const {
    RowShape shape{
        {{"vertex"}, {"distance", Cell::distance}, {backward_ ? "next" : "predecessor"}}};
    if (settings_.nearest) shape.columns.push_back({backward_ ? "target" : "source"});
    if (graph_.has_arc_ids()) shape.columns.push_back({"edge", Cell::arc});
    if (printer_.whole_paths()) shape.add_route(graph_);
    if (within_) shape.few_named = rows;
    for (std::size_t i = 0; settings_.style == PathsStyle::table && i < rows.size(); ++i) {
      const std::string text = format_distance(search.distance(rows[i]), PathsStyle::table);
      shape.distance_width = std::max(shape.distance_width, text.size());
    }
    return shape;
  }

  void print_tree(const Dijkstra<Weight>& search) {
    std::vector<Vertex> origins(settings_.nearest ? graph_.vertex_count() : 0);
    if (settings_.nearest) search.copy_sources(origins);
    // An arc is looked for among its child's, as a parent may have very many.
    const Graph<Weight> to_parents =
        backward_ || !graph_.has_arc_ids() ? graph_ : graph_.reversed();
    const std::vector<Vertex> rows = tree_rows(search);
    const RowFormat& format = printer_.begin_rows("vertices", tree_shape(search, rows));
    std::string out;
    for (const Vertex v : rows) {
      const std::optional<Vertex> parent = search.predecessor(v);
      RowFormat::Row row(format, out);
      row.name(v).distance(search.distance(v)).name(parent);
      if (settings_.nearest)
        row.name(origins[v] == kNoVertex ? std::nullopt : std::optional(origins[v]));
      if (graph_.has_arc_ids())
        row.arc(parent ? std::optional(to_parents.arc_id(v, *parent)) : std::nullopt);
      if (printer_.whole_paths()) {
        std::vector<Vertex> path = search.path(v);
        if (backward_) std::reverse(path.begin(), path.end());
        row.route(graph_, path);
      }
      row.end();
      if (out.size() >= kFlushBytes) printer_.print_rows(std::exchange(out, {}));
    }
    printer_.print_rows(out);
    printer_.end_rows();
  }

  // From the roots, or backward to them.
  void tree(const std::vector<Vertex>& roots) {
    Dijkstra search(backward_ ? graph_.reversed() : graph_);
    settings_.steps ? record_steps(search, roots[0], kNoVertex) : search.run(roots, within_);
    if (!show_workings([&] { return mark_tree(search, roots); })) return;
    if (!settings_.nearest) {
      printer_.json().key(backward_ ? "target" : "source").string(named_.names.name(roots[0]));
    }
    print_tree(search);
    printer_.finish();
  }

  const RowFormat& begin_routes(VertexPair ends, Within<Weight> length) {
    RowShape shape = pair_shape(format_distance(length, settings_.style).size());
    shape.add_route(graph_);
    shape.few_named = {ends.source, ends.target};
    return printer_.begin_rows("routes", std::move(shape));
  }

  void print_route(const RowFormat& format, VertexPair ends, const Route<Weight>& route) {
    std::string out;
    RowFormat::Row row(format, out);
    row.name(ends.source)
        .name(ends.target)
        .distance(route.distance)
        .route(graph_, route.path)
        .end();
    printer_.print_rows(out);
  }

  void one_pair(VertexPair ends) {
    Route<Weight> route;
    if (settings_.steps) {
      Dijkstra search(graph_);
      record_steps(search, ends.source, ends.target);
      if (distance(search, ends.target))
        route = {search.distance(ends.target), search.path(ends.target)};
    } else {
      route = router_.route(ends.source, ends.target, within_);
    }
    const auto mark = [&] {
      Marks marks{{ends.source, ends.target}, {}, {}};
      mark_route(marks, route);
      return marks;
    };
    if (!show_workings(mark)) return;
    const RowFormat& format = begin_routes(ends, route.distance);
    if (route.distance || !within_) print_route(format, ends, route);
    printer_.end_rows();
    printer_.finish();
  }

  void ties(VertexPair ends) {
    const auto for_each_tie = [&](const std::function<void(const Route<Weight>&)>& visit) {
      return router_.ties(ends.source, ends.target, settings_.ties, visit, within_);
    };
    const auto mark = [&] {
      Marks marks{{ends.source, ends.target}, {}, {}};
      for_each_tie([&](const Route<Weight>& route) { mark_route(marks, route); });
      return marks;
    };
    if (!show_workings(mark)) return;
    const RowFormat* format = nullptr;
    std::size_t shown = 0;
    const TieCount count = for_each_tie([&](const Route<Weight>& route) {
      if (shown++ == 0) format = &begin_routes(ends, route.distance);
      print_route(*format, ends, route);
    });
    if (shown == 0) begin_routes(ends, 0);
    printer_.end_rows();
    printer_.json().key("count").raw(count.digits).key("count_is_exact").boolean(count.exact);
    printer_.finish();
    report_ties(settings_, count, shown);
  }

  const PathsSettings& settings_;
  const NamedGraph& named_;
  const Router<Weight>& router_;
  const Graph<Weight>& graph_;
  const Within<Weight> within_;
  const bool backward_;
  Printer printer_;
  std::vector<Step> steps_;
};

}  // namespace

void run_search(const PathsSettings& settings, const NamedGraph& graph) {
  std::visit([&](const auto& router) { Search(settings, graph, router).run(); }, graph.router);
}

}  // namespace voraz::cli
