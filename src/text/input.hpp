// From a file's bytes to UTF-8 text. The usual way through this folder:
//
//   const std::string text = to_text(bytes, limit);         // input.hpp
//   const Dialect dialect = detect_dialect(text, "#%");     // dialect.hpp
//   NumberReader weights(text, dialect, 2);                 // number.hpp
//   for (Rows rows(text, dialect); rows.next();) use(rows[0], weights.read(rows[2], rows.line()));
//
// Messages give the line. Naming the file is left to the caller, who knows what to call it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "text/lines.hpp"
#include "voraz/error.hpp"

namespace voraz::text {

// Gunzips if need be, then decodes (encoding.hpp). Plain UTF-8 is handed back without a copy.
std::string to_text(std::string bytes, std::uint64_t limit);

// "line 7: cause"
Error error_at(std::size_t line, const std::string& cause, ErrorKind kind = ErrorKind::bad_input);

}  // namespace voraz::text
