#include "text/lines.hpp"

namespace voraz::text {

std::size_t LineCounter::line_at(std::size_t offset) {
  offset = std::min(offset, text_.size());
  if (offset < counted_) return line_of(text_, offset);
  line_ += line_of(text_.substr(counted_), offset - counted_) - 1;
  counted_ = offset;
  return line_;
}

std::size_t line_of(std::string_view text, std::size_t offset) {
  constexpr auto npos = std::string_view::npos;
  const std::string_view before = text.substr(0, offset);
  std::size_t line = 1;
  for (std::size_t at = before.find('\n'); at != npos; at = before.find('\n', at + 1)) ++line;
  for (std::size_t at = before.find('\r'); at != npos; at = before.find('\r', at + 1)) {
    if (text.substr(at + 1, 1) != "\n") ++line;
  }
  return line;
}

}  // namespace voraz::text
