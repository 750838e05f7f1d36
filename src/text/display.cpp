#include <algorithm>
#include <array>
#include <clocale>
#include <cstdio>
#include <cwchar>
#include <utility>

#include "text/encoding.hpp"
#include "voraz/text.hpp"

namespace voraz {
namespace {

// Controls, spaces other than U+0020, format characters and noncharacters.
constexpr auto kInvisible = std::to_array<std::pair<char32_t, char32_t>>({
    {0x0000, 0x001F},
    {0x007F, 0x00A0},
    {0x00AD, 0x00AD},
    {0x061C, 0x061C},
    {0x1680, 0x1680},
    {0x180E, 0x180E},
    {0x2000, 0x200F},
    {0x2028, 0x202F},
    {0x205F, 0x206F},
    {0x3000, 0x3000},
    {0x3164, 0x3164},
    {0xFEFF, 0xFEFF},
    {0xFFF9, 0xFFFB},
    {0xFFFE, 0xFFFF},
    {0xE0000, 0xE007F},
});

bool is_invisible(char32_t point) {
  return std::any_of(kInvisible.begin(), kInvisible.end(), [&](const auto& range) {
    return point >= range.first && point <= range.second;
  });
}

// The C library knows the widths, but tells them only in a UTF-8 locale.
std::size_t columns(char32_t point) {
  if (point < 0x300) return 1;
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (utf8 == nullptr) return 1;
  const locale_t previous = uselocale(utf8);
  const int width = wcwidth(static_cast<wchar_t>(point));
  uselocale(previous);
  return width < 0 ? 1 : width;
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
