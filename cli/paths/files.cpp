#include "paths/files.hpp"

#include <fmt/core.h>

#include <utility>

#include "paths/printer.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/progress.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

NamedGraph open(InputFile& input, const LoadOptions& options) {
  const std::optional<std::uint64_t> size = input.size();
  if (!size || !is_prepared(input.peek(kPreparedSignatureSize))) {
    return open_graph(input.read_all(kMaxGraphBytes), options);
  }
  const auto read_at = [&](std::uint64_t at, std::span<std::byte> to) { input.read_at(at, to); };
  return open_prepared(*size, read_at, options);
}

std::string describe(const Preparation& made, std::size_t vertex_count) {
  if (!made.usable) {
    return "the weights are so large that sums of shortcuts might not fit, so queries will use the "
           "plain search";
  }
  std::string text = fmt::format("prepared with {} shortcuts", made.shortcuts);
  if (made.core_vertices == 0) return text;
  return text + fmt::format(
                    "; stopped at a core of {} of the {} vertices, which has no useful "
                    "hierarchy, and in which queries use the plain search",
                    made.core_vertices, vertex_count);
}

}  // namespace

NamedGraph read_named_graph(const PathsSettings& settings) {
  InputFile input(settings.graph);
  NamedGraph graph = open(input, settings.reading);
  if (!settings.quiet) report(input.name() + ": " + graph.reading.summary);
  for (const std::string& warning : graph.reading.warnings) {
    report(input.name() + ": warning: " + warning);
  }
  return graph;
}

std::vector<Vertex> read_vertices(const std::string& path, const VertexNames& names) {
  InputFile input(path);
  return naming_errors(input.name(), [&] {
    std::vector<Vertex> vertices = parse_vertices(input.read_all(kMaxGraphBytes), names);
    if (vertices.empty()) throw Error(ErrorKind::bad_input, "the file lists no vertex");
    return vertices;
  });
}

std::vector<VertexPair> read_pairs(const std::string& path, const VertexNames& names) {
  InputFile input(path);
  return naming_errors(input.name(),
                       [&] { return parse_pairs(input.read_all(kMaxGraphBytes), names); });
}

void prepare_file(const PathsSettings& settings) {
  // Opened first, so that a refusal does not come after minutes of work.
  OutputFile output(settings.prepare.value_or("-"), {.overwrite = settings.force});
  if (output.is_terminal() && !settings.force) {
    throw FileError(output.name(), "a prepared graph is not text; name a file, or add -f");
  }
  NamedGraph graph = read_named_graph(settings);
  Preparation made;
  const auto prepare = [&](auto& router) {
    Progress progress("Preparing", graph.names.size(), Progress::Unit::items, !settings.quiet);
    std::size_t shown = 0;
    const auto show = [&](std::size_t done) {
      progress.advance(done - std::exchange(shown, done));
    };
    router = router.prepare({settings.threads, show});
    made = router.preparation().value_or(made);
  };
  std::visit(prepare, graph.router);
  write_prepared(graph, [&](std::span<const std::byte> bytes) { output.write(bytes); });
  output.commit();

  if (!settings.quiet) report(output.name() + ": " + describe(made, graph.names.size()));
  if (settings.style != PathsStyle::json) return;
  Printer printer(settings, graph);
  printer.json().key("preparation").open_object().key("shortcuts").number(made.shortcuts);
  printer.json().key("core_vertices").number(made.core_vertices);
  printer.json().key("usable").boolean(made.usable).close();
  printer.finish();
}

}  // namespace voraz::cli
