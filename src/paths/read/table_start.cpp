#include "paths/read/table_start.hpp"

#include <algorithm>

#include "paths/read/headings.hpp"
#include "text/number.hpp"

namespace voraz::paths {
namespace {

constexpr std::size_t kSampleCells = std::size_t{1} << 20;

SampleRow copy_row(const text::Rows& rows, std::size_t line) {
  SampleRow row{{rows.fields().begin(), rows.fields().end()}, line};
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  // In a file split by spaces, a lone # starts a remark.
  const auto remark = std::find(row.cells.begin(), row.cells.end(), "#");
  if (remark - row.cells.begin() >= 2) row.cells.erase(remark, row.cells.end());
  return row;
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
  for (std::size_t row = 0; row < TableStart::kSampleRows && rows.next(); ++row) {
    const auto is_marked_word = [mark](std::string_view cell) {
      return cell.size() > 1 && cell[0] == mark && cell[1] != mark && cell[1] != ' ';
    };
    const bool remark = rows[0].starts_with(mark) && !is_marked_word(rows[0]);
    if (!remark && is_marked_word(rows[1]) && !rows.quoted(1)) return true;
  }
  return false;
}

}  // namespace

std::size_t SampleRow::filled() const {
  return cells.size() - std::count(cells.begin(), cells.end(), "");
}

TableStart::TableStart(std::string_view whole_text) : text(whole_text) {
  // A table pasted from a chat comes between code fences.
  std::string_view marks = text.starts_with("```") ? "#%`" : "#%";
  if (starts_names(text, '#')) marks.remove_prefix(1);
  dialect = choose_dialect(text, marks);
  std::size_t cells = 0;
  for (text::Rows cursor(text, dialect); rows.size() < kSampleRows && cursor.next();) {
    rows.push_back(copy_row(cursor, cursor.line()));
    cells += cursor.size();
    if (cells > kSampleCells && rows.size() > 3) break;
  }
  const std::size_t first_line = rows.empty() ? 0 : rows.front().line;
  for (text::Rows cursor(text, {dialect.delimiter});
       comments.size() < kSampleRows && cursor.next() && cursor.line() < first_line;) {
    const std::string_view raw = cursor.raw();
    text::Rows words(raw.substr(std::min(raw.find_first_not_of("#% \t"), raw.size())),
                     {dialect.delimiter});
    if (words.next()) comments.push_back(copy_row(words, cursor.line()));
  }
}

std::optional<EndColumns> find_end_columns(const SampleRow& row) {
  const std::optional<std::size_t> source = find_source_heading(row.cells);
  const std::optional<std::size_t> target = find_target_heading(row.cells);
  if (!source || !target || std::any_of(row.cells.begin(), row.cells.end(), text::is_number)) {
    return std::nullopt;
  }
  return EndColumns{*source, *target};
}

}  // namespace voraz::paths
