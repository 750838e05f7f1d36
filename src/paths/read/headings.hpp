// What people and programs call the columns of an edge list.
#pragma once

#include <optional>
#include <string_view>

#include "table/sheet.hpp"
#include "table/words.hpp"

namespace voraz::paths {

using table::Headings;

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;
};

std::optional<std::size_t> find_source_heading(Headings headings);
std::optional<std::size_t> find_target_heading(Headings headings);

// The columns that the row calls source and target, if it is a header with usual names.
std::optional<EndColumns> find_end_columns(const table::Row& row);

// Of several, "weight" comes first, then costs, lengths and times.
std::optional<std::size_t> find_weight_heading(Headings headings);

// The column that holds the same as `column` for the way back, as reverse_cost does for cost.
std::optional<std::size_t> find_reverse_heading(Headings headings, std::size_t column);

// Whether a column of numbers under this heading labels its arcs instead of weighing them.
bool is_label_heading(std::string_view heading);

// Whether two headings differ only as V1 and V2, or station_a and station_b, do.
bool are_twins(std::string_view first, std::string_view second);

}  // namespace voraz::paths
