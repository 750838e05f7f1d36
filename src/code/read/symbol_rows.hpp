// Tells the rows of symbols from the titles and the header above them.
#pragma once

#include "code/read/grid.hpp"
#include "code/read/vocabulary.hpp"
#include "table/head.hpp"

namespace voraz::code {

table::Head find_symbol_rows(const Grid& grid, const ValueKind& kind, const TableOptions& options,
                             table::Account& account);

}  // namespace voraz::code
