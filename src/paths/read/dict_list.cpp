// What NetworkX's write_edgelist writes by default: two names, and a Python dict of attributes.
//
//   a b {'weight': 3, 'colour': 'red'}
#include <algorithm>

#include "paths/read/attributes.hpp"
#include "paths/read/formats.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

constexpr auto npos = std::string_view::npos;

// The first of `marks` outside Python's strings and brackets, or the end.
std::size_t find_outside(std::string_view text, std::string_view marks) {
  std::size_t depth = 0;
  char quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote != 0) {
      if (c == '\\') ++at;
      if (c == quote) quote = 0;
    } else if (depth == 0 && marks.find(c) != npos) {
      return at;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{' || c == '<') {
      ++depth;
    } else if (depth > 0 && (c == ')' || c == ']' || c == '}' || c == '>')) {
      --depth;
    }
  }
  return text.size();
}

// Without quotes, and without the type that NumPy 2 prints, as in np.float64(1.5).
std::string_view to_plain(std::string_view value) {
  value = text::trim(value);
  if ((value.starts_with("np.") || value.starts_with("Decimal(")) && value.ends_with(')') &&
      value.find('(') != npos) {
    value = value.substr(value.find('(') + 1);
    value.remove_suffix(1);
  }
  const bool quoted =
      value.size() >= 2 && (value[0] == '\'' || value[0] == '"') && value.back() == value[0];
  return quoted ? value.substr(1, value.size() - 2) : value;
}

std::size_t find_dict(std::string_view line) {
  if (!line.ends_with('}')) return npos;
  for (std::size_t at = line.find('{', 1); at != npos; at = line.find('{', at + 1)) {
    const bool parted = std::string_view(" \t,;").find(line[at - 1]) != npos;
    if (parted && std::string_view("'\"}").find(line[at + 1]) != npos) return at;
  }
  return npos;
}

void read_dict(std::string_view items, std::size_t line, EdgeSink& sink) {
  while (!text::trim(items).empty()) {
    const std::string_view item = items.substr(0, find_outside(items, ","));
    items.remove_prefix(std::min(item.size() + 1, items.size()));
    const std::size_t colon = find_outside(item, ":");
    if (colon == item.size())
      throw text::error_at(line,
                           "the attribute " + text::quote(text::trim(item)) + " has no value");
    sink.set(sink.attribute(to_plain(item.substr(0, colon))), to_plain(item.substr(colon + 1)));
  }
}

void read_edge(std::string_view line, std::size_t number, EdgeSink& sink) {
  const std::size_t dict = find_dict(line);
  if (dict == npos)
    throw text::error_at(number,
                         "the row does not end with attributes in braces, as the first does");
  // The character before the dict also parts the names. Those of a grid's nodes are tuples.
  const std::string_view delimiter = line.substr(dict - 1, 1);
  const std::string_view names = text::trim(line.substr(0, dict - 1));
  const auto name_size = [&](std::string_view rest) {
    return rest.starts_with('(') ? find_outside(rest, delimiter)
                                 : std::min(rest.find(delimiter), rest.size());
  };
  const std::string_view source = names.substr(0, name_size(names));
  const std::string_view target =
      text::trim(names.substr(std::min(source.size() + 1, names.size())));
  if (name_size(target) != target.size()) {
    throw text::error_at(number,
                         "it is unclear where " + text::quote(names) +
                             " parts into two names; write the file with another delimiter");
  }
  read_dict(line.substr(dict + 1, line.size() - dict - 2), number, sink);
  sink.add(text::trim(source), target, number);
}

// A name may start with # too.
bool holds_edge(std::string_view line) {
  return !line.empty() &&
         (line[0] != '#' || (line.size() > 1 && line[1] != ' ' && find_dict(line) != npos));
}

}  // namespace

bool is_dict_list(std::string_view text) {
  for (text::Lines lines(text); lines.next();) {
    const std::string_view line = text::trim(lines.text());
    if (holds_edge(line)) return find_dict(line) != npos;
  }
  return false;
}

void read_dict_list(std::string_view text, Draft& draft) {
  EdgeSink::read(draft, EdgeSink::Ends::implied, [text](EdgeSink& sink) {
    for (text::Lines lines(text); lines.next();) {
      const std::string_view line = text::trim(lines.text());
      if (holds_edge(line)) read_edge(line, lines.number(), sink);
    }
  });
}

}  // namespace voraz::paths
