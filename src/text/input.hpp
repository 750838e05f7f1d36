// From a file's bytes to UTF-8 text. The usual way through this folder:
//
//   const std::string text = to_text(read_file(path));      // input.hpp
//   const Dialect dialect = detect_dialect(text, "#%");     // dialect.hpp
//   NumberReader weights(text, dialect, 2);                 // number.hpp
//   for (Rows rows(text, dialect); rows.next();) use(rows[0], weights.read(rows[2], rows.line()));
//
// Messages give the line. Naming the file is left to the caller, who knows what to call it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "voraz/error.hpp"

namespace voraz::text {

constexpr std::uint64_t kMaxTextBytes = std::uint64_t{16} << 30;

// All the bytes of a file or pipe. Its messages do name the file.
std::string read_file(const std::filesystem::path& path, std::uint64_t limit = kMaxTextBytes);

bool is_gzip(std::string_view bytes);

// Every member of a gzip file, checksums verified. Memory follows the bytes that really come out.
std::string gunzip(std::string_view bytes, std::uint64_t limit = kMaxTextBytes);

// Gunzips if need be, then decodes (encoding.hpp). Plain UTF-8 is handed back without a copy.
std::string to_text(std::string bytes, std::uint64_t limit = kMaxTextBytes);

// "line 7: cause"
Error error_at(std::size_t line, const std::string& cause, ErrorKind kind = ErrorKind::bad_input);

// The line, from 1, that holds the byte at `offset`.
std::size_t line_of(std::string_view text, std::size_t offset);

}  // namespace voraz::text
