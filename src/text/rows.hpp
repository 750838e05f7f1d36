// A cursor over the rows of delimited UTF-8 text. It allocates only when a row is the widest yet.
//
// Lines end in LF, CRLF or CR. Blank rows, rows of empty cells, comments, rules such as ----- and
// Markdown fences are skipped; titles and headers are rows like any other. Fields are trimmed, and
// empty ones are kept. Quoting follows RFC 4180, except that a quote which opens no well-formed
// field is plain text.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "text/dialect.hpp"

namespace voraz::text {

constexpr std::size_t kMaxFields = std::size_t{1} << 24;

class Rows {
 public:
  // The text must outlive the cursor. To read a row twice, start another cursor.
  Rows(std::string_view text, const Dialect& dialect);
  Rows(const Rows&) = delete;
  Rows& operator=(const Rows&) = delete;

  // Moves to the next row, which has at least one field. False at the end.
  bool next();

  // Lines that pass this test, once trimmed, are never skipped. Only their raw() is of use.
  void keep_lines(std::function<bool(std::string_view)> test) { is_kept_ = std::move(test); }

  // Fields last only until next(): those with escapes do not point into the text.
  [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
  [[nodiscard]] std::size_t size() const { return fields_.size(); }
  // Empty past the row's end.
  std::string_view operator[](std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }
  [[nodiscard]] bool quoted(std::size_t column) const;

  // The line, from 1, on which the row starts.
  [[nodiscard]] std::size_t line() const { return line_; }
  // The row as written, without its line end.
  [[nodiscard]] std::string_view raw() const { return raw_; }
  // The text after the row, for progress and for size estimates.
  [[nodiscard]] std::string_view rest() const { return {at_, end_}; }

 private:
  const char* split(const char* at);
  const char* take_quoted(const char* at);
  const char* skip_blanks(const char* at) const;
  bool tidy(const char* first);
  void unescape();
  bool tidy_markdown();

  const char* at_;
  const char* end_;
  Dialect dialect_;
  std::function<bool(std::string_view)> is_kept_;
  std::array<bool, 256> ends_field_{};
  std::array<bool, 256> blank_{};
  std::array<bool, 256> comment_{};
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::string_view raw_;
  std::vector<std::string_view> fields_;
  std::vector<std::size_t> quoted_;  // columns, ascending
  std::string unescaped_;
};

// Without spaces, tabs and no-break spaces at either end.
std::string_view trim(std::string_view text);

// Whether the line only draws a rule, as under a header.
bool is_rule(std::string_view line);

// Without the marks of Markdown, HTML or TeX around it, as in **a**, `a`, <i>a</i> and $a$.
std::string_view strip_emphasis(std::string_view cell);

// The delimiter named by a first line such as "sep=;", or 0. Rows skips that line.
char declared_delimiter(std::string_view text);

}  // namespace voraz::text
