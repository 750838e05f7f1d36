#pragma once

#include <optional>

#include "code/read/columns.hpp"

namespace voraz::code {

// The row that only holds the sum of the others, if there is one. The pairs and the table run in
// parallel. Warns where a row may be either a total or a symbol.
std::optional<std::size_t> find_total(const std::vector<Pair>& pairs, const WeightTable& table,
                                      table::Account& account);

}  // namespace voraz::code
