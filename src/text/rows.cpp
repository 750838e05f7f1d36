#include "text/rows.hpp"

#include <algorithm>

#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::text {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::string_view kDeclaration = "sep=";

unsigned char byte(char c) { return static_cast<unsigned char>(c); }
bool ends_line(char c) { return c == '\n' || c == '\r'; }

// Signed, so that one comparison catches blanks and the bytes of a no-break space.
bool may_be_blank(char c) { return static_cast<signed char>(c) <= ' '; }

bool may_start_rule(char c) { return c == '-' || c == '=' || c == '+'; }

// Tables pasted from a chat or a wiki often come inside a Markdown fence.
bool is_fence(std::string_view row) {
  return row.starts_with("```") &&
         row.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 3) == std::string_view::npos;
}

bool is_markdown_rule(std::string_view row) {
  return row.find_first_not_of("|+-=: \t") == std::string_view::npos &&
         row.find_first_of("-=") != std::string_view::npos;
}

}  // namespace

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    if (text.starts_with(' ') || text.starts_with('\t')) text.remove_prefix(1);
    if (text.ends_with(' ') || text.ends_with('\t')) text.remove_suffix(1);
    if (text.starts_with(kNoBreakSpace)) text.remove_prefix(kNoBreakSpace.size());
    if (text.ends_with(kNoBreakSpace)) text.remove_suffix(kNoBreakSpace.size());
  }
  return text;
}

bool is_rule(std::string_view line) {
  return is_markdown_rule(line) && (line.find("---") != line.npos || line.find("===") != line.npos);
}

std::string_view strip_emphasis(std::string_view cell) {
  const auto strip = [&cell](std::string_view open, std::string_view close) {
    if (cell.size() <= open.size() + close.size() || !cell.starts_with(open) ||
        !cell.ends_with(close)) {
      return false;
    }
    const std::string_view inner =
        cell.substr(open.size(), cell.size() - open.size() - close.size());
    if (inner.starts_with(open.back()) && open.size() == 1) return false;  // *** is no emphasis
    cell = inner;
    return true;
  };
  while (strip("**", "**") || strip("*", "*") || strip("_", "_") || strip("<i>", "</i>") ||
         strip("<b>", "</b>") || strip("<em>", "</em>") || strip("<strong>", "</strong>") ||
         (cell.size() <= 5 && strip("__", "__"))) {  // longer ones may be names such as __init__
  }
  // What these hold is meant literally.
  if (strip("`", "`") || strip("<code>", "</code>") || strip("<tt>", "</tt>") || strip("$", "$"))
    return cell;
  return cell == "\\*" || cell == "\\_" ? cell.substr(1) : cell;
}

char declared_delimiter(std::string_view text) {
  const std::size_t at = kDeclaration.size();
  if (!text.starts_with(kDeclaration) || text.size() < at + 2 || !ends_line(text[at + 1])) return 0;
  return std::string_view(",;\t|").find(text[at]) == std::string_view::npos ? '\0' : text[at];
}

Rows::Rows(std::string_view text, const Dialect& dialect)
    : at_(text.data()), end_(text.data() + text.size()), dialect_(dialect) {
  ends_field_['\n'] = ends_field_['\r'] = ends_field_[byte(dialect.delimiter)] = true;
  if (dialect.delimiter == ' ') ends_field_['\t'] = true;
  blank_[' '] = true;
  blank_['\t'] = dialect.delimiter != '\t';
  for (const char mark : dialect.comment_marks) comment_[byte(mark)] = true;
  if (declared_delimiter(text) != 0) at_ += kDeclaration.size() + 1;
}

// Finishes the fields of the row that starts at `first`. False if it is empty or only decoration.
inline bool Rows::tidy(const char* first) {
  if (fields_.size() == 1 && is_fence(trim(raw_))) return false;
  if (first != end_ && may_start_rule(*first) && is_rule(raw_)) return false;
  if (!quoted_.empty() || dialect_.delimiter == '|') unescape();
  if (dialect_.delimiter == '|' && !tidy_markdown()) return false;
  for (const std::string_view field : fields_) {
    if (!field.empty() && (field.size() > 1 || !blank_[byte(field[0])])) return true;
  }
  return false;
}

bool Rows::next() {
  while (at_ != end_) {
    fields_.clear();
    quoted_.clear();
    line_ = next_line_++;
    const char* first = skip_blanks(at_);
    const bool comment = first != end_ && comment_[byte(*first)];
    const char* stop = comment ? std::find_if(first, end_, ends_line) : split(at_);
    raw_ = {at_, stop};
    at_ = stop;
    if (at_ != end_ && *at_++ == '\r' && at_ != end_ && *at_ == '\n') ++at_;

    if (fields_.empty()) continue;
    if (tidy(first) || (is_kept_ && is_kept_(trim(raw_)))) return true;
  }
  fields_.clear();
  return false;
}

bool Rows::quoted(std::size_t column) const {
  return std::binary_search(quoted_.begin(), quoted_.end(), column);
}

const char* Rows::skip_blanks(const char* at) const {
  while (at != end_ && blank_[byte(*at)]) ++at;
  return at;
}

// Returns the end of the row.
const char* Rows::split(const char* at) {
  const char* const end = end_;
  const char delimiter = dialect_.delimiter;
  while (fields_.size() < kMaxFields) {
    const char* const untrimmed = at;
    at = skip_blanks(at);
    if (delimiter == ' ' && (at == end || ends_line(*at))) return at;
    if (const char* after = at != end && *at == '"' ? take_quoted(at) : nullptr) {
      at = after;
    } else {
      const char* const start = at;
      for (;; ++at) {
        while (at != end && !ends_field_[byte(*at)]) ++at;
        if (delimiter != '|' || at == end || *at != '|' || at == start || at[-1] != '\\') break;
      }
      std::string_view field(start, at);
      if (field.empty() || may_be_blank(field.front()) || may_be_blank(field.back())) {
        const std::string_view whole(untrimmed, at);
        const bool lone = whole.size() == 1 || whole == kNoBreakSpace;
        field = dialect_.keep_lone_blank && lone ? whole : trim(field);
      }
      fields_.emplace_back(field.data(), field.size());
    }
    if (at == end || ends_line(*at)) return at;
    ++at;
  }
  throw error_at(line_, "a row may have at most " + std::to_string(kMaxFields) + " fields",
                 ErrorKind::limit);
}

// Returns the end of the field, or null if the quote at `at` is plain text.
const char* Rows::take_quoted(const char* at) {
  const char* close = std::find(at + 1, end_, '"');
  while (end_ - close > 1 && close[1] == '"') close = std::find(close + 2, end_, '"');
  if (close == end_) return nullptr;
  const char* after = dialect_.delimiter == ' ' ? close + 1 : skip_blanks(close + 1);
  if (after != end_ && !ends_field_[byte(*after)]) return nullptr;
  const std::string_view field(at + 1, close);
  next_line_ += line_of(field, field.size()) - 1;
  quoted_.push_back(fields_.size());
  fields_.push_back(field);
  return after;
}

void Rows::unescape() {
  unescaped_.clear();
  unescaped_.reserve(raw_.size());  // so that earlier fields stay where they are
  for (std::size_t column = 0; column < fields_.size(); ++column) {
    std::string_view& field = fields_[column];
    const bool in_quotes = quoted(column);
    const std::string_view escape = in_quotes ? "\"\"" : "\\|";
    if ((in_quotes || dialect_.delimiter == '|') && field.find(escape) != std::string_view::npos) {
      const std::size_t start = unescaped_.size();
      for (std::size_t i = 0; i < field.size(); ++i) {
        if (field.substr(i).starts_with(escape)) ++i;
        unescaped_ += field[i];
      }
      field = std::string_view(unescaped_).substr(start);
    }
    if (in_quotes && field.starts_with('\'') && needs_formula_guard(field)) field.remove_prefix(1);
  }
}

// Drops the outer bars, and emphasis. False for a rule.
bool Rows::tidy_markdown() {
  const std::string_view row = trim(raw_);
  if (is_markdown_rule(row)) return false;
  if (row.starts_with('|') && row.ends_with('|') && fields_.size() > 2) {
    fields_.pop_back();
    fields_.erase(fields_.begin());
    for (std::size_t& column : quoted_) --column;
  }
  for (std::string_view& field : fields_) field = strip_emphasis(field);
  return true;
}

}  // namespace voraz::text
