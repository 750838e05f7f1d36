#include "text/fold.hpp"

#include <utf8proc.h>

#include <array>
#include <span>

#include "text/encoding.hpp"

namespace voraz::text {
namespace {

// Unicode promises that no character decomposes into more than 18.
constexpr std::size_t kLongestDecomposition = 32;

// The marks of other blocks are vowels or tones, without which a word is another word.
bool is_accent(utf8proc_int32_t point) { return point >= 0x300 && point < 0x370; }

void append_folded(std::string& out, char32_t point) {
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT |
                                                      UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
  std::array<utf8proc_int32_t, kLongestDecomposition> parts{};
  const utf8proc_ssize_t count = utf8proc_decompose_char(
      static_cast<utf8proc_int32_t>(point), parts.data(), parts.size(), options, nullptr);
  if (count < 0 || count > std::ssize(parts)) return append_utf8(out, point);
  for (const utf8proc_int32_t part : std::span(parts).first(count)) {
    if (!is_accent(part)) append_utf8(out, part);
  }
}

}  // namespace

std::string fold(std::string_view text) {
  std::string folded;
  while (!text.empty()) {
    const auto [point, size, valid] = first_character(text);
    if (size > 1) {
      append_folded(folded, point);
    } else {
      folded += static_cast<char>(point >= 'A' && point <= 'Z' ? point + ('a' - 'A') : point);
    }
    text.remove_prefix(size);
  }
  return folded;
}

}  // namespace voraz::text
