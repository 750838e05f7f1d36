// Escapes that only the libraries need. Those for CSV, JSON and DOT are public: voraz/text.hpp.
#pragma once

#include <string>
#include <string_view>

namespace voraz::text {

// A user's text for a message: in single quotes, visible, and shortened if long.
std::string quote(std::string_view text);

// For XML content and attributes. XML cannot hold control characters, so use visible() first.
std::string escape_xml(std::string_view text);

// Expands &#233;, &#xE9; and XML's five named entities, as GML and Pajek files have them.
std::string unescape_xml(std::string_view text);

// Whether a spreadsheet would run the text. Leading apostrophes are looked past, so that adding
// one on writing and taking one off on reading are exact inverses.
bool needs_formula_guard(std::string_view text);

}  // namespace voraz::text
