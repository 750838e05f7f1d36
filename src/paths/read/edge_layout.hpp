// Where an edge list's arcs begin, and which column is which.
#pragma once

#include "paths/read/table_start.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::paths {

struct EdgeLayout {
  EndColumns ends;
  std::optional<std::size_t> weight;
  std::size_t width = 2;       // cells past it must be empty
  std::size_t first_line = 0;  // of the arcs
  // A first row taken for a header only because it has no weight. It was a faulty arc after all if
  // its names turn out to be vertices.
  const SampleRow* doubtful_header = nullptr;
  std::vector<std::string> notes;
};

EdgeLayout find_edge_layout(const TableStart& table, const GraphOptions& options);

}  // namespace voraz::paths
