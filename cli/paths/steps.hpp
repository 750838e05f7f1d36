#pragma once

#include <string>
#include <vector>

#include "paths/settings.hpp"

namespace voraz::cli {

// The table has a row and a column for each vertex.
inline constexpr std::size_t kMaxStepVertices = 2000;

struct Step {
  Vertex settled = 0;
  std::vector<std::string> distances;  // formatted; empty for a vertex not yet reached
};

// In JSON, an array with no line end after it.
std::string format_steps(const std::vector<Step>& steps, const VertexNames& names,
                         PathsStyle style);

}  // namespace voraz::cli
