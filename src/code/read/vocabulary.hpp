// What people call the parts of a table of symbols.
#pragma once

#include <string_view>

#include "table/sheet.hpp"
#include "table/words.hpp"

namespace voraz::code {

// What stands beside each symbol.
struct ValueKind {
  std::string_view noun;
  bool (*matches)(std::string_view cell);
  // Needed only to choose among several columns that could all be the values.
  table::Words headings;

  [[nodiscard]] std::size_t count_in(const table::Row& row) const;
  // Whether the row has a value, and room for a symbol.
  [[nodiscard]] bool is_data(const table::Row& row) const {
    return row.size() > 1 && count_in(row) > 0;
  }
};

const ValueKind& weight_kind();
const ValueKind& code_kind();
const ValueKind& length_kind();

const table::Words& symbol_headings();

// "Total", in many languages.
using table::is_total_name;

// Whether a cell that is no value was meant as one, rather than as a heading.
bool is_mistyped(std::string_view value, std::string_view symbol, std::string_view next_symbol);

// One letter, digit or sign, however wide.
bool is_character(std::string_view cell);

}  // namespace voraz::code
