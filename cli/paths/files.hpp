// The files that `voraz paths` reads, and the prepared one that it writes.
#pragma once

#include "paths/settings.hpp"
#include "voraz/named_graph.hpp"

namespace voraz::cli {

// Also says how the file was read.
NamedGraph read_named_graph(const PathsSettings& settings);

std::vector<Vertex> read_vertices(const std::string& path, const VertexNames& names);
std::vector<VertexPair> read_pairs(const std::string& path, const VertexNames& names);

// --prepare.
void prepare_file(const PathsSettings& settings);

}  // namespace voraz::cli
