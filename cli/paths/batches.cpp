// The queries that make many searches. Each thread formats its own rows, which are printed in
// order as they come.
#include <unistd.h>

#include <numeric>

#include "paths/files.hpp"
#include "paths/printer.hpp"
#include "paths/queries.hpp"
#include "support/progress.hpp"

namespace voraz::cli {
namespace {

// Batches print before they know their longest distance.
constexpr std::size_t kDistanceWidth = 13;

template <class Weight>
class Searches {
 public:
  Searches(const PathsSettings& settings, const NamedGraph& named, const Router<Weight>& router)
      : settings_(settings),
        names_(named.names),
        router_(router),
        options_{settings.within<Weight>(), settings.threads},
        printer_(settings, named) {}

  void run() {
    if (settings_.pairs) {
      listed_pairs(read_pairs(*settings_.pairs, names_));
    } else if (settings_.sources && settings_.targets) {
      const std::vector<Vertex> sources = read_vertices(*settings_.sources, names_);
      table(sources, read_vertices(*settings_.targets, names_));
    } else {
      all_pairs();
    }
    progress_.reset();
    printer_.end_rows();
    printer_.finish();
  }

 private:
  void begin(std::size_t queries, bool with_paths, std::optional<std::vector<Vertex>> few_named) {
    with_paths_ = with_paths;
    RowShape shape = pair_shape(kDistanceWidth);
    if (with_paths) shape.add_route(router_.graph());
    shape.few_named = std::move(few_named);
    format_ = &printer_.begin_rows("routes", std::move(shape));
    progress_.emplace("Searching", queries, Progress::Unit::items,
                      !settings_.quiet && isatty(STDOUT_FILENO) == 0);
  }

  void append_row(std::string& out, VertexPair ends, Within<Weight> distance,
                  std::span<const Vertex> path = {}) const {
    if (!distance && options_.within) return;
    RowFormat::Row row(*format_, out);
    row.name(ends.source).name(ends.target).distance(distance);
    if (with_paths_) row.route(router_.graph(), path);
    row.end();
  }

  InOrder print_later(std::string rows) {
    return [this, rows = std::move(rows)] {
      printer_.print_rows(rows);
      if (progress_) progress_->advance(1);
    };
  }

  InOrder print_tree(Vertex source, std::span<const Vertex> targets, const Dijkstra<Weight>& tree) {
    std::string out;
    for (const Vertex target : targets) {
      append_row(out, {source, target}, tree.distance(target),
                 with_paths_ ? tree.path(target) : std::vector<Vertex>());
    }
    return print_later(std::move(out));
  }

  void listed_pairs(const std::vector<VertexPair>& pairs) {
    std::vector<Vertex> named;
    for (const VertexPair pair : pairs) named.insert(named.end(), {pair.source, pair.target});
    begin(pairs.size(), true, std::move(named));
    const auto visit = [&](std::size_t index, const Route<Weight>& route) {
      std::string out;
      append_row(out, pairs[index], route.distance, route.path);
      return print_later(std::move(out));
    };
    router_.routes(pairs, visit, options_);
  }

  void table(const std::vector<Vertex>& sources, const std::vector<Vertex>& targets) {
    std::optional<std::vector<Vertex>> named;
    if (sources.size() * targets.size() < names_.size()) {
      named = sources;
      named->insert(named->end(), targets.begin(), targets.end());
    }
    begin(sources.size(), printer_.whole_paths(), std::move(named));
    if (with_paths_ && !targets.empty()) {
      const auto visit = [&](std::size_t index, const Dijkstra<Weight>& tree) {
        return print_tree(sources[index], targets, tree);
      };
      return router_.trees(sources, targets, visit, options_);
    }
    const auto visit = [&](std::size_t index, std::span<const Within<Weight>> row) {
      std::string out;
      for (std::size_t i = 0; i < row.size(); ++i)
        append_row(out, {sources[index], targets[i]}, row[i]);
      return print_later(std::move(out));
    };
    router_.distances(sources, targets, visit, options_);
  }

  void all_pairs() {
    std::vector<Vertex> vertices(names_.size());
    std::iota(vertices.begin(), vertices.end(), 0);
    begin(vertices.size(), printer_.whole_paths(), std::nullopt);
    const auto visit = [&](std::size_t index, const Dijkstra<Weight>& tree) {
      return options_.within ? print_tree(vertices[index], tree.reached(), tree)
                             : print_tree(vertices[index], vertices, tree);
    };
    router_.trees(vertices, {}, visit, options_);
  }

  const PathsSettings& settings_;
  const VertexNames& names_;
  const Router<Weight>& router_;
  const BatchOptions<Weight> options_;
  Printer printer_;
  const RowFormat* format_ = nullptr;
  bool with_paths_ = false;
  std::optional<Progress> progress_;
};

}  // namespace

void run_searches(const PathsSettings& settings, const NamedGraph& graph) {
  std::visit([&](const auto& router) { Searches(settings, graph, router).run(); }, graph.router);
}

}  // namespace voraz::cli
