#include "text/escape.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>

#include "text/encoding.hpp"
#include "text/rows.hpp"
#include "voraz/text.hpp"

namespace voraz {
namespace text {
namespace {

// The character that "amp" or "#233" stands for, or 0.
char32_t entity_value(std::string_view name) {
  using Named = std::pair<std::string_view, char32_t>;
  for (const auto& [known, point] :
       {Named{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}) {
    if (name == known) return point;
  }
  if (!name.starts_with('#')) return 0;
  const bool hex = name.starts_with("#x");
  std::uint32_t point = 0;
  const char* const end = name.data() + name.size();
  if (std::from_chars(name.data() + (hex ? 2 : 1), end, point, hex ? 16 : 10).ptr != end) return 0;
  return point > 0x10FFFF || (point >= 0xD800 && point <= 0xDFFF) ? 0 : point;
}

}  // namespace

std::string quote(std::string_view text) {
  constexpr std::size_t kShownBytes = 60;
  std::size_t shown = 0;
  while (shown < std::min(text.size(), kShownBytes)) {
    shown += first_character(text.substr(shown)).size;
  }
  return "'" + visible(text.substr(0, shown)) + (shown < text.size() ? "…'" : "'");
}

std::string escape_xml(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\'') {
      out += "&#" + std::to_string(c) + ';';
    } else {
      out += c;
    }
  }
  return out;
}

std::string unescape_xml(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  std::string out;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, kLongestEntity).find(';') : text.npos;
    const char32_t point = end == text.npos ? 0 : entity_value(text.substr(1, end - 1));
    if (point != 0) {
      append_utf8(out, point);
    } else {
      out += text[0];
    }
    text.remove_prefix(point != 0 ? end + 1 : 1);
  }
  return out;
}

bool needs_formula_guard(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("' "), text.size()));
  // A sign alone is no formula, and neither is a negative whole number.
  if (text.size() < 2) return false;
  if (text[0] == '-') return text.find_first_not_of("0123456789", 1) != std::string_view::npos;
  return text[0] == '=' || text[0] == '+' || text[0] == '@' || text[0] == '\t' || text[0] == '\r';
}

}  // namespace text

void append_csv_field(std::string& out, std::string_view text) {
  // Every delimiter and comment mark that a reader might try is quoted, not just the comma.
  const auto is_special = [](char c) {
    return static_cast<unsigned char>(c) < ' ' || c == ',' || c == '"' || c == ';' || c == '|';
  };
  const bool guard = text::needs_formula_guard(text);
  if (!guard && std::none_of(text.begin(), text.end(), is_special) && !text.starts_with('#') &&
      !text.starts_with('%') && !text.starts_with('\'') && text::trim(text) == text) {
    out += text;
    return;
  }
  out += guard ? "\"'" : "\"";
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  while (!text.empty()) {
    const auto [point, size, valid] = text::first_character(text);
    if (!valid) {
      out += "\uFFFD";
    } else if (point == '\n' || point == '\t') {
      out += point == '\n' ? "\\n" : "\\t";
    } else if (point < ' ' || (point >= 0x7F && point < 0xA0)) {
      constexpr std::string_view kHex = "0123456789abcdef";
      out.append("\\u00").append({kHex[point >> 4], kHex[point & 15]});
    } else {
      if (point == '"' || point == '\\') out += '\\';
      out += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  out += '"';
}

std::string dot_string(std::string_view text) {
  // Graphviz parses no string of over 16 KiB, and lays out no node of over 65,535 points.
  constexpr std::size_t kLongestPiece = 8000;
  constexpr std::size_t kLongestLine = 1000;
  std::string out = "\"";
  std::size_t piece_start = 0;
  std::size_t line_length = 0;
  for (const char c : text) {
    if ((c & 0xC0) != 0x80) {  // only between characters
      if (out.size() - piece_start > kLongestPiece) piece_start = out.append("\" + \"").size();
      line_length = c == '\n' ? 0 : line_length + 1;
      if (line_length > kLongestLine) {
        out += "\\n";
        line_length = 1;
      }
    }
    if (c == '\n') {
      out += "\\n";
    } else if (c == '&') {
      out += "&amp;";  // Graphviz expands entities even in plain labels
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += c;
    }
  }
  return out + '"';
}

}  // namespace voraz
