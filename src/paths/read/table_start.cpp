#include "paths/read/table_start.hpp"

#include <algorithm>

#include "text/rows.hpp"

namespace voraz::paths {
namespace {

constexpr std::size_t kSampleCells = std::size_t{1} << 20;

// Without empty cells at the end, nor a remark, which in a file split by spaces a lone # starts.
std::size_t useful_size(const text::Rows& rows) {
  std::size_t size = rows.size();
  while (size > 0 && rows[size - 1].empty()) --size;
  const std::size_t remark = std::ranges::find(rows.fields(), "#") - rows.fields().begin();
  return remark >= 2 ? std::min(size, remark) : size;
}

text::Dialect choose_dialect(std::string_view text, std::string_view comment_marks) {
  text::Dialect dialect = text::detect_dialect(text, comment_marks);
  // These split a symbol from its weight, but in a graph they belong to names such as chr1:200.
  if (dialect.delimiter == ':' || dialect.delimiter == '=') dialect.delimiter = ' ';
  return dialect;
}

// Whether some row leads to a vertex such as #topic, in which case the mark starts no comment.
bool starts_names(std::string_view text, char mark) {
  text::Rows rows(text, choose_dialect(text, ""));
  for (std::size_t row = 0; row < table::kSampleRows && rows.next(); ++row) {
    const auto is_marked_word = [mark](std::string_view cell) {
      return cell.size() > 1 && cell[0] == mark && cell[1] != mark && cell[1] != ' ';
    };
    const bool remark = rows[0].starts_with(mark) && !is_marked_word(rows[0]);
    if (!remark && is_marked_word(rows[1]) && !rows.quoted(1)) return true;
  }
  return false;
}

}  // namespace

TableStart::TableStart(std::string_view whole_text) : text(whole_text) {
  // A table pasted from a chat comes between code fences.
  std::string_view marks = text.starts_with("```") ? "#%`" : "#%";
  if (starts_names(text, '#')) marks.remove_prefix(1);
  dialect = choose_dialect(text, marks);
  std::size_t cells = 0;
  for (text::Rows cursor(text, dialect); cursor.next(); cells += cursor.size()) {
    complete = rows().size() < table::kSampleRows && (cells <= kSampleCells || rows().size() <= 3);
    if (!complete) break;
    sheet.rows.push_back(sheet.copy_row(cursor, useful_size(cursor)));
  }
  const std::size_t first_line = rows().empty() ? 0 : rows().front().line;
  for (text::Rows cursor(text, {dialect.delimiter});
       comments.size() < table::kSampleRows && cursor.next() && cursor.line() < first_line;) {
    const std::string_view raw = cursor.raw();
    text::Rows words(raw.substr(std::min(raw.find_first_not_of("#% \t"), raw.size())),
                     {dialect.delimiter});
    if (!words.next()) continue;
    comments.push_back(sheet.copy_row(words, useful_size(words)));
    comments.back().line = cursor.line();
  }
}

}  // namespace voraz::paths
