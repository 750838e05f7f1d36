// Tells the two kinds of graph file apart, and gives them one form.
#include <algorithm>
#include <array>
#include <cstring>

#include "paths/prepared_file.hpp"
#include "system/file.hpp"

namespace voraz {
namespace {

std::vector<std::string> as_flags(const LoadOptions& options) {
  std::vector<std::string> flags;
  const auto add = [&](const char* flag, const std::string& value) {
    if (!value.empty()) flags.push_back(flag + (' ' + value));
  };
  if (options.undirected) flags.emplace_back("--undirected");
  if (options.unweighted) flags.emplace_back("--unweighted");
  if (options.zero_means_none) flags.emplace_back("--zero-means-none");
  if (options.header) flags.emplace_back(*options.header ? "--header" : "--no-header");
  add("--source-column", options.source_column);
  add("--target-column", options.target_column);
  add("--weight", options.weight);
  add("--edge-id", options.edge_id);
  return flags;
}

// An option that would have given another graph is refused, not ignored.
void check_options(const NamedGraph& graph, bool has_ids, const LoadOptions& options) {
  const auto refuse = [](const std::string& flag) {
    throw Error(ErrorKind::invalid_argument, "the graph was prepared without " + flag +
                                                 "; prepare it again from the original file");
  };
  if (options.format) {
    throw Error(ErrorKind::invalid_argument, "the file is a prepared graph; leave out --format");
  }
  for (const std::string& flag : as_flags(options)) {
    if (std::ranges::find(graph.read_with, flag) == graph.read_with.end()) refuse(flag);
  }
  if (options.keep_edge_ids && !has_ids) refuse("--edges or --edge-id");
}

template <class Weight>
GraphReading describe(const NamedGraph& named, const Router<Weight>& router) {
  const Graph<Weight>& graph = router.graph();
  const bool undirected = graph.direction() == Direction::undirected;
  GraphReading reading;
  reading.direction = undirected ? "undirected" : "directed";
  reading.edges = graph.arc_count() / (undirected ? 2 : 1);
  reading.summary = "a prepared graph, " + reading.direction + ", with " +
                    std::to_string(graph.vertex_count()) + " vertices and " +
                    std::to_string(reading.edges) + (undirected ? " edges" : " arcs");
  if (const std::size_t core = router.preparation().value_or(Preparation()).core_vertices) {
    reading.summary += "; " + std::to_string(core) + " vertices are outside its hierarchy";
  }
  if (!named.read_with.empty()) reading.summary += "; read with";
  for (const std::string& flag : named.read_with) reading.summary += ' ' + flag;
  if (!named.weighted) reading.summary += "; distances count hops";
  return reading;
}

NamedGraph from_text(LoadedGraph loaded, const LoadOptions& options) {
  return {std::visit([](const auto& graph) -> AnyRouter { return Router(graph); }, loaded.graph),
          std::move(loaded.names),
          std::move(loaded.edge_ids),
          loaded.weighted,
          loaded.format,
          std::move(loaded.reading),
          std::move(loaded.notes),
          as_flags(options)};
}

bool starts_as_prepared(const file::Reader& file) {
  std::array<char, kPreparedSignatureSize> start;
  if (file.expected_size().value_or(0) < start.size()) return false;
  file.read_at(0, std::as_writable_bytes(std::span(start)));
  return is_prepared({start.data(), start.size()});
}

}  // namespace

NamedGraph open_prepared(std::uint64_t size, const paths::ReadAt& read_at,
                         const LoadOptions& options) {
  NamedGraph named = paths::read_prepared(size, read_at);
  const auto finish = [&](const auto& router) {
    check_options(named, router.graph().has_arc_ids(), options);
    named.reading = describe(named, router);
  };
  std::visit(finish, named.router);
  return named;
}

NamedGraph open_graph(std::string bytes, const LoadOptions& options) {
  if (!is_prepared(bytes)) return from_text(load_graph(std::move(bytes), options), options);
  const auto copy = [&](std::uint64_t offset, std::span<std::byte> buffer) {
    std::memcpy(buffer.data(), bytes.data() + offset, buffer.size());
  };
  return open_prepared(bytes.size(), copy, options);
}

NamedGraph open_graph_file(const std::filesystem::path& path, const LoadOptions& options) {
  const file::Reader file(path);
  try {
    if (starts_as_prepared(file)) {
      const auto read_at = [&](std::uint64_t at, std::span<std::byte> to) { file.read_at(at, to); };
      return open_prepared(file.expected_size().value_or(0), read_at, options);
    }
    const auto read_some = [&](std::span<std::byte> buffer) { return file.read_some(buffer); };
    return open_graph(file::read_all(read_some, file.expected_size(), kMaxGraphBytes), options);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::io) throw;  // names the file already
    throw Error(error.kind(), path.string() + ": " + error.what());
  }
}

}  // namespace voraz
