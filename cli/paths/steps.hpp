#pragma once

#include <string>
#include <vector>

#include "output/json.hpp"
#include "paths/settings.hpp"

namespace voraz::cli {

// The table has a row and a column for each vertex.
inline constexpr std::size_t kMaxStepVertices = 2000;

struct StepCell {
  std::string distance;  // formatted; empty for a vertex not yet reached
  Vertex predecessor = kNoVertex;
  bool changed = false;  // by this step
};

struct Step {
  Vertex settled = 0;
  std::vector<StepCell> cells;
};

std::string steps_as_table(const std::vector<Step>& steps, const VertexNames& names);
std::string steps_as_csv(const std::vector<Step>& steps, const VertexNames& names);
void write_steps(JsonWriter& json, const std::vector<Step>& steps, const VertexNames& names);

}  // namespace voraz::cli
