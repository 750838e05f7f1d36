// Showing symbols and vertex names, which may hold any character, so that they stay text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "voraz/export.h"

namespace voraz {

// The text with all that a reader could miss, or a terminal would obey, spelled out: a space at
// either end becomes ␣, and others become \n, \t, \x1B, \u200B and so on. Always valid UTF-8.
VORAZ_API std::string visible(std::string_view text);

// The number of terminal columns that printable UTF-8 takes.
VORAZ_API std::size_t display_width(std::string_view text);

// Appends one CSV field, quoted where needed. Text that a spreadsheet would run as a formula gets
// a leading apostrophe, which Voraz's own readers take off again.
VORAZ_API void append_csv_field(std::string& out, std::string_view text);

// Appends a JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD.
VORAZ_API void append_json_string(std::string& out, std::string_view text);

// A DOT string, with its quotes, that Graphviz shows as it stands. Line feeds break the line,
// as does every 1,000th character. Pass names through visible() first.
VORAZ_API std::string dot_string(std::string_view text);

}  // namespace voraz
