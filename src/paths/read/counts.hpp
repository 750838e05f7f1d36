// A first line that counts what follows, as courses and contests write it: "n m" or "n m s" for n
// vertices and m edges, or n and m on lines of their own.
#pragma once

#include <cstdint>
#include <optional>

#include "paths/read/draft.hpp"
#include "paths/read/table_start.hpp"

namespace voraz::paths {

struct Counts {
  std::size_t rows = 1;        // that hold them
  std::uint64_t vertices = 0;  // 0 if it is not known
  std::size_t query_line = 0;  // of a shorter row after the m edges, if there is one
};

// Only counts that add up are taken as such.
std::optional<Counts> find_counts(const TableStart& start, Draft& draft);

}  // namespace voraz::paths
