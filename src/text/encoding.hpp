#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace voraz::text {

struct Character {
  char32_t code_point = 0;  // the byte itself, where it starts no valid sequence
  std::size_t size = 1;
  bool valid = false;
};

// The first character of nonempty UTF-8.
Character first_character(std::string_view text);

void append_utf8(std::string& out, char32_t code_point);

// The offset of the first byte that is not UTF-8, or npos.
std::size_t find_invalid_utf8(std::string_view text);

// Decodes UTF-8, UTF-16 or UTF-32, each with or without a byte-order mark, or what an XML
// declaration names, or else Windows-1252. Drops the mark and leaves line ends alone. Refuses
// binary files and mixed encodings.
std::string to_utf8(std::string bytes);

}  // namespace voraz::text
