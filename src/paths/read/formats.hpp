// One recogniser and one reader for each format. All take decoded text.
#pragma once

#include <string_view>

#include "paths/read/draft.hpp"
#include "paths/read/table_start.hpp"

namespace voraz::paths {

bool is_dimacs(std::string_view text);
Draft read_dimacs(std::string_view text, const GraphOptions& options);

bool is_matrix_market(std::string_view text);
Draft read_matrix_market(std::string_view text, const GraphOptions& options);

bool is_xml(std::string_view text);
Draft read_graphml(std::string_view text, const GraphOptions& options);

bool is_weight_matrix(const TableStart& table);
Draft read_weight_matrix(const TableStart& table, const GraphOptions& options);

Draft read_edge_list(const TableStart& table, const GraphOptions& options);

}  // namespace voraz::paths
