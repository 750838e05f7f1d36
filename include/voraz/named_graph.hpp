// A graph ready for queries, from a file of any kind: text, or the prepared file that
// docs/prepared-format.md specifies.
#pragma once

#include "voraz/graph_file.hpp"
#include "voraz/router.hpp"

namespace voraz {

using AnyRouter = std::variant<Router<std::uint32_t>, Router<std::uint64_t>, Router<double>>;

struct NamedGraph {
  AnyRouter router;
  VertexNames names;
  std::vector<std::string> edge_ids = {};  // by ArcId; if empty, that number is the id
  bool weighted = true;
  std::optional<GraphFormat> format = {};  // empty for a prepared file
  GraphReading reading = {};
  std::vector<std::string> notes = {};  // as LoadedGraph's
  // The options that the text was read with, spelled as the command's flags. A prepared file keeps
  // them, and can be opened with these but no others.
  std::vector<std::string> read_with = {};
};

inline constexpr std::size_t kPreparedSignatureSize = 8;

// Whether a file that starts with these bytes is a prepared graph.
VORAZ_API bool is_prepared(std::string_view start) noexcept;

// Either kind of file. See load_graph() for text. A prepared one throws damaged, truncated or
// unsupported.
VORAZ_API NamedGraph open_graph(std::string bytes, const LoadOptions& options = {});

// Errors also name the file.
VORAZ_API NamedGraph open_graph_file(const std::filesystem::path& path,
                                     const LoadOptions& options = {});

// A prepared file of `size` bytes, read straight into place. `read_at` fills all of its buffer.
VORAZ_API NamedGraph
open_prepared(std::uint64_t size,
              const std::function<void(std::uint64_t offset, std::span<std::byte> buffer)>& read_at,
              const LoadOptions& options = {});

// Throws invalid_argument unless the router is prepared and the names fit its graph.
VORAZ_API void write_prepared(const NamedGraph& graph,
                              const std::function<void(std::span<const std::byte>)>& write);

}  // namespace voraz
