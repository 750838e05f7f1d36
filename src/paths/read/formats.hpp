// One recogniser and one reader for each format. All take decoded text.
#pragma once

#include <string_view>

#include "paths/read/draft.hpp"
#include "paths/read/table_start.hpp"

namespace voraz::paths {

bool is_dimacs(std::string_view text);
void read_dimacs(std::string_view text, Draft& draft);

bool is_matrix_market(std::string_view text);
void read_matrix_market(std::string_view text, Draft& draft);

bool is_xml(std::string_view text);
void read_graphml(std::string_view text, Draft& draft);

bool is_gml(std::string_view text);
void read_gml(std::string_view text, Draft& draft);

bool is_pajek(std::string_view text);
void read_pajek(std::string_view text, Draft& draft);

bool is_tntp(std::string_view text);
void read_tntp(std::string_view text, Draft& draft);

bool is_node_link(std::string_view text);
void read_node_link(std::string_view text, Draft& draft);

// NetworkX's a b {'weight': 3}.
bool is_dict_list(std::string_view text);
void read_dict_list(std::string_view text, Draft& draft);

// The next two have nothing but numbers to mark them. Where an edge list is as fair a reading, the
// recogniser says no, and leaves a warning.
bool is_metis(std::string_view text, Draft& draft);
void read_metis(std::string_view text, Draft& draft);

bool is_weight_matrix(const TableStart& start, Draft& draft);
void read_weight_matrix(const TableStart& start, Draft& draft);

void read_edge_list(const TableStart& start, Draft& draft);

}  // namespace voraz::paths
