// Brings the shapes that tables have on paper to the usual one, with a row for each symbol.
#pragma once

#include "code/read/grid.hpp"
#include "code/read/vocabulary.hpp"
#include "table/head.hpp"

namespace voraz::code {

// Mends empty columns at the left, cells aligned with extra delimiters, and the row in which the
// delimiter is itself the symbol.
void close_gaps(Grid& grid);

// Turns a table whose symbols run across, with their values beneath them.
void turn_if_across(Grid& grid, const ValueKind& kind, const TableOptions& options,
                    table::Account& account);

// Stacks the parts of a long table that was printed side by side. The head must be the grid's.
void stack_if_side_by_side(Grid& grid, table::Head& head, table::Account& account);

// `New York 5` and `a -> 5`, where blanks part the cells.
void join_words(Grid& grid, const table::Head& head, const ValueKind& kind);

}  // namespace voraz::code
