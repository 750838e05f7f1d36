#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace voraz::text {

// A cursor over lines, blank ones included, for formats that are not rows of fields.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  bool next() {
    if (rest_.empty()) return false;
    const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
    text_ = {rest_.begin(), std::find_if(rest_.begin(), rest_.end(), ends_line)};
    rest_.remove_prefix(text_.size());
    if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
    ++number_;
    return true;
  }

  // Without its line end.
  [[nodiscard]] std::string_view text() const { return text_; }
  // From 1.
  [[nodiscard]] std::size_t number() const { return number_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  std::string_view text_;
  std::size_t number_ = 0;
};

// The lines of a text's bytes, for parsers that know only offsets. Quick while the offsets ascend.
class LineCounter {
 public:
  explicit LineCounter(std::string_view text) : text_(text) {}

  std::size_t line_at(std::size_t offset);

 private:
  std::string_view text_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

// The line, from 1, that holds the byte at `offset`.
std::size_t line_of(std::string_view text, std::size_t offset);

// Takes the first run of characters other than spaces and tabs off the text. Empty at the end.
inline std::string_view take_word(std::string_view& text) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto* const start = std::find_if_not(text.begin(), text.end(), is_blank);
  const auto* const stop = std::find_if(start, text.end(), is_blank);
  text = {stop, text.end()};
  return {start, stop};
}

}  // namespace voraz::text
