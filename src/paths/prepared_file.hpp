#pragma once

#include "voraz/named_graph.hpp"

namespace voraz::paths {

using ReadAt = std::function<void(std::uint64_t offset, std::span<std::byte> buffer)>;

// Fills in all but the reading.
NamedGraph read_prepared(std::uint64_t size, const ReadAt& read_at);

}  // namespace voraz::paths
