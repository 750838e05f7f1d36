// Where an edge list's arcs begin, and which columns hold their ends.
#pragma once

#include "paths/read/counts.hpp"
#include "paths/read/headings.hpp"
#include "table/head.hpp"

namespace voraz::paths {

struct EdgeLayout {
  std::optional<Counts> counts;
  table::Head head;
  EndColumns ends;
  bool has_index = false;  // the first column only numbers the rows
  std::size_t width = 2;   // cells past it must be empty
};

EdgeLayout find_edge_layout(const TableStart& start, Draft& draft);

}  // namespace voraz::paths
