// GML: keys and values, where a value is a word, a string or a list in brackets.
//
//   graph [ directed 1  node [ id 0 label "a" ]  edge [ source 0 target 1 weight 3 ] ]
#include <algorithm>
#include <utility>

#include "paths/read/attributes.hpp"
#include "paths/read/formats.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text), lines_(text) {}

  // Strings keep their quotes. Empty at the end.
  std::string_view take() {
    for (;;) {
      while (at_ < text_.size() && is_space(text_[at_])) ++at_;
      if (at_ == text_.size()) return {};
      if (text_[at_] != '#') break;
      at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
    }
    const std::size_t start = at_++;
    if (text_[start] == '"') {
      at_ = std::min(text_.find('"', at_), text_.size() - 1) + 1;
    } else if (text_[start] != '[' && text_[start] != ']') {
      while (at_ < text_.size() && !is_space(text_[at_]) && text_[at_] != '[' && text_[at_] != ']')
        ++at_;
    }
    return text_.substr(start, at_ - start);
  }

  // Calls visit(key, value) up to the bracket that ends the list. A list that the visitor does not
  // read, as it says by returning false, is skipped.
  template <class Visit>
  void read_list(const Visit& visit, std::string_view end = "]") {
    for (std::string_view key = take(); key != end; key = take()) {
      if (key.empty()) refuse("a list is not closed; the file may have been cut short");
      const std::string_view value = take();
      if (key == "[" || key == "]" || key[0] == '"')
        refuse("GML needs a key here, not " + text::quote(key));
      if (value.empty() || value == "]") refuse("the key " + text::quote(key) + " has no value");
      if (!visit(key, value) && value == "[") skip_list();
    }
  }

  std::size_t line() { return lines_.line_at(std::max<std::size_t>(at_, 1) - 1); }
  [[noreturn]] void refuse(const std::string& cause) { throw text::error_at(line(), cause); }

 private:
  void skip_list() {
    for (std::size_t depth = 1; depth > 0;) {
      const std::string_view token = take();
      if (token.empty()) refuse("a list is not closed; the file may have been cut short");
      depth += token == "[" ? 1 : token == "]" ? -1 : 0;
    }
  }

  std::string_view text_;
  text::LineCounter lines_;
  std::size_t at_ = 0;
};

std::string to_text(std::string_view value) {
  if (value == "[") return {};
  if (value.size() < 2 || value[0] != '"') return std::string(value);
  return text::unescape_xml(value.substr(1, value.size() - 2));
}

// Calls visit(scanner, key, value) for each member of the one graph, as read_list does.
template <class Visit>
void walk_graph(std::string_view text, const Visit& visit) {
  Scanner scanner(text);
  bool found = false;
  scanner.read_list(
      [&](std::string_view key, std::string_view value) {
        if (key != "graph" || value != "[") return false;
        if (std::exchange(found, true)) scanner.refuse("the file holds more than one graph");
        scanner.read_list([&](std::string_view member, std::string_view content) {
          return visit(scanner, member, content);
        });
        return true;
      },
      "");
  if (!found) throw Error(ErrorKind::bad_input, "a GML file holds 'graph [ ... ]'");
}

struct Labels {
  std::vector<std::string> label;  // NetworkX's and Gephi's
  std::vector<std::string> name;   // igraph's
};

void read_node(Scanner& scanner, Labels& labels, Draft& draft) {
  const std::size_t line = scanner.line();
  std::string id;
  labels.label.emplace_back();
  labels.name.emplace_back();
  scanner.read_list([&](std::string_view key, std::string_view value) {
    if (key == "id") id = to_text(value);
    if (key == "label") labels.label.back() = to_text(value);
    if (key == "name") labels.name.back() = to_text(value);
    return false;
  });
  declare_vertex(draft, id, line);
}

void read_edge(Scanner& scanner, EdgeSink& sink) {
  const std::size_t line = scanner.line();
  std::string source;
  std::string target;
  scanner.read_list([&](std::string_view key, std::string_view value) {
    if (key == "source" || key == "target") {
      (key == "source" ? source : target) = to_text(value);
    } else if (const std::size_t attribute = sink.attribute(key); sink.wants(attribute)) {
      sink.set(attribute, to_text(value));
    }
    return false;
  });
  sink.add(source, target, line);
}

}  // namespace

bool is_gml(std::string_view text) {
  constexpr int kMostKeysAbove = 8;  // such as Creator and Version
  Scanner scanner(text.substr(0, 1 << 16));
  for (int pair = 0; pair <= kMostKeysAbove; ++pair) {
    const std::string_view key = scanner.take();
    if (scanner.take() == "[") return key == "graph";
  }
  return false;
}

void read_gml(std::string_view text, Draft& draft) {
  Labels labels;
  draft.direction = Direction::undirected;
  walk_graph(text, [&](Scanner& scanner, std::string_view key, std::string_view value) {
    if (key == "directed") {
      if (to_text(value) != "0" && to_text(value) != "1")
        scanner.refuse("'directed' is 0 or 1, not " + text::quote(value));
      draft.direction = to_text(value) == "1" ? Direction::directed : Direction::undirected;
    }
    if (key != "node" || value != "[") return false;
    read_node(scanner, labels, draft);
    return true;
  });
  EdgeSink::read(draft, EdgeSink::Ends::declared, [text](EdgeSink& sink) {
    walk_graph(text, [&](Scanner& scanner, std::string_view key, std::string_view value) {
      if (key != "edge" || value != "[") return false;
      read_edge(scanner, sink);
      return true;
    });
  });
  const auto has_any = [](const std::vector<std::string>& texts) {
    return std::ranges::count(texts, "") < std::ssize(texts);
  };
  if (has_any(labels.label)) {
    draft.label(labels.label, "the labels", true);
  } else if (has_any(labels.name)) {
    draft.label(labels.name, "the attribute 'name'", true);
  }
}

}  // namespace voraz::paths
