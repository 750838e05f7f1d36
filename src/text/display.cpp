#include <utf8proc.h>

#include <array>
#include <cstdio>

#include "text/encoding.hpp"
#include "voraz/text.hpp"

namespace voraz {
namespace {

// Controls, spaces other than U+0020, format characters, fillers, and what XML cannot hold.
bool is_invisible(char32_t point) {
  if (point < 0x7F) return point < ' ';
  const utf8proc_property_t& property =
      *utf8proc_get_property(static_cast<utf8proc_int32_t>(point));
  switch (property.category) {
    case UTF8PROC_CATEGORY_CC:
    case UTF8PROC_CATEGORY_CF:
    case UTF8PROC_CATEGORY_ZS:
    case UTF8PROC_CATEGORY_ZL:
    case UTF8PROC_CATEGORY_ZP:
      return true;
    case UTF8PROC_CATEGORY_MN:  // a variation selector shows in the character before it
      return false;
    default:
      return property.ignorable != 0 || point == 0xFFFE || point == 0xFFFF;
  }
}

std::size_t columns(char32_t point) {
  return point < 0x300 ? 1 : utf8proc_charwidth(static_cast<utf8proc_int32_t>(point));
}

std::string spell(const text::Character& character) {
  const unsigned point = character.code_point;
  if (point == '\n') return "\\n";
  if (point == '\r') return "\\r";
  if (point == '\t') return "\\t";
  const bool one_byte = character.size == 1;
  std::array<char, 12> digits{};
  std::snprintf(digits.data(), digits.size(), "%0*X", one_byte ? 2 : point > 0xFFFF ? 8 : 4, point);
  return std::string(one_byte ? "\\x" : point > 0xFFFF ? "\\U" : "\\u") + digits.data();
}

}  // namespace

std::string visible(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const std::size_t last = text.find_last_not_of(' ');
  std::string out;
  for (std::size_t i = 0; i < text.size();) {
    const text::Character character = text::first_character(text.substr(i));
    // A combining mark that comes first has nothing to sit on.
    if (!character.valid || is_invisible(character.code_point) ||
        (i == 0 && columns(character.code_point) == 0)) {
      out += spell(character);
    } else {
      out += i < first || i > last ? "␣" : text.substr(i, character.size);
    }
    i += character.size;
  }
  return out;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const text::Character character = text::first_character(text);
    width += columns(character.code_point);
    text.remove_prefix(character.size);
  }
  return width;
}

}  // namespace voraz
