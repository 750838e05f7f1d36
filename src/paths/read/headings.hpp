// What people call the columns of an edge list. Case, spaces and punctuation do not matter.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace voraz::paths {

using Headings = std::span<const std::string>;

// Lower case and without accents, with full-width letters and no-break spaces made plain.
std::string fold_case(std::string_view text);

std::optional<std::size_t> find_source_heading(Headings headings);
std::optional<std::size_t> find_target_heading(Headings headings);

// Of several, "weight" comes first, then costs, lengths and times.
std::optional<std::size_t> find_weight_heading(Headings headings);

// An exact match, or else one that differs only in case.
std::optional<std::size_t> find_heading(Headings headings, std::string_view wanted);

// Whether a column of numbers under this heading labels its arcs instead of weighing them.
bool is_label_heading(std::string_view heading);

// 'a', 'b', 'c'
std::string list_headings(Headings headings);

}  // namespace voraz::paths
