// The JSON of NetworkX's node_link_data and of D3, or a bare array of such edges.
//
//   {"directed": true, "nodes": [{"id": "a"}, {"id": "b"}],
//    "edges": [{"source": "a", "target": "b", "weight": 3}]}
#include <algorithm>
#include <functional>
#include <utility>

#include "paths/read/attributes.hpp"
#include "paths/read/formats.hpp"
#include "table/json.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

using table::JsonValue;
using Kind = JsonValue::Kind;

// A member of a node or an edge.
struct Field {
  std::string key;
  std::string text;  // an array is spelled as Python prints a tuple, which is what NetworkX had
  Kind kind;
};

enum class List { none, nodes, edges };

// Hands over the nodes and edges one at a time.
class ItemReader final : public table::JsonVisitor {
 public:
  using Visit = std::function<void(List, const std::vector<Field>&, std::size_t line)>;

  explicit ItemReader(Visit visit) : visit_(std::move(visit)) {}

  void value(const JsonValue& value) override {
    if (value.depth == 0) {
      is_bare = value.kind == Kind::array;
      item_depth_ = is_bare ? 1 : 2;
      if (is_bare) start_list(List::edges, value.line);
    } else if (value.depth < item_depth_) {
      read_member(value);
    } else if (list_ != List::none && value.depth == item_depth_) {
      start_item(value);
    } else if (list_ != List::none && value.depth == item_depth_ + 1) {
      fields_.push_back({std::string(value.key),
                         value.kind == Kind::array ? "(" : std::string(value.text), value.kind});
    } else if (list_ != List::none && fields_.back().kind == Kind::array) {
      std::string& tuple = fields_.back().text;
      const std::string_view quote = value.kind == Kind::string ? "'" : "";
      tuple.append(tuple.ends_with('(') ? "" : ", ")
          .append(value.is_container() ? "(" : quote)
          .append(value.text)
          .append(quote);
    }
  }

  void end(std::size_t depth) override {
    if (list_ == List::none) return;
    if (depth == item_depth_) visit_(list_, fields_, line_);
    if (depth > item_depth_ && fields_.back().kind == Kind::array) fields_.back().text += ')';
  }

  bool is_bare = false;
  bool has_edges = false;
  std::optional<bool> directed;

 private:
  void start_list(List list, std::size_t line) {
    list_ = list;
    if (list == List::edges && std::exchange(has_edges, true))
      throw text::error_at(line, "the file has two lists of edges");
  }

  void read_member(const JsonValue& value) {
    const bool is_edges = value.key == "edges" || value.key == "links";
    start_list(value.kind != Kind::array ? List::none
               : is_edges                ? List::edges
               : value.key == "nodes"    ? List::nodes
                                         : List::none,
               value.line);
    if (value.key != "directed") return;
    if (value.text != "true" && value.text != "false")
      throw text::error_at(value.line, "'directed' is true or false");
    directed = value.text == "true";
  }

  void start_item(const JsonValue& value) {
    fields_.clear();
    line_ = value.line;
    if (value.kind == Kind::object) return;
    if (list_ == List::edges || value.is_container()) {
      throw text::error_at(value.line,
                           list_ == List::edges
                               ? R"(an edge is an object such as {"source": "a", "target": "b"})"
                               : R"(a node is an object such as {"id": "a"})");
    }
    visit_(list_, {{"id", std::string(value.text), value.kind}}, line_);
  }

  Visit visit_;
  std::size_t item_depth_ = 2;
  List list_ = List::none;
  std::vector<Field> fields_;
  std::size_t line_ = 0;
};

const Field* find_field(const std::vector<Field>& fields, std::string_view key,
                        std::string_view other) {
  auto found = std::ranges::find(fields, key, &Field::key);
  if (found == fields.end()) found = std::ranges::find(fields, other, &Field::key);
  return found == fields.end() ? nullptr : &*found;
}

std::string_view text_of(const Field* field) {
  return field != nullptr ? std::string_view(field->text) : "";
}

struct Nodes {
  std::vector<std::string> ids;
  std::vector<std::string> labels;
  std::vector<std::size_t> lines;
  bool linked_by_number = false;

  void add(List list, const std::vector<Field>& fields, std::size_t line) {
    if (list == List::edges) {
      const Field* source = find_field(fields, "source", "from");
      linked_by_number = source != nullptr && source->kind == Kind::number;
      return;
    }
    ids.emplace_back(text_of(find_field(fields, "id", "name")));
    labels.emplace_back(text_of(find_field(fields, "name", "label")));
    lines.push_back(line);
  }

  // D3 and early NetworkX refer to a node by its place in the list.
  [[nodiscard]] bool linked_by_place() const {
    return linked_by_number && std::ranges::none_of(ids, text::is_number);
  }
};

void walk_edges(std::string_view text, EdgeSink& sink) {
  ItemReader reader([&sink](List list, const std::vector<Field>& fields, std::size_t line) {
    if (list != List::edges) return;
    const Field* source = find_field(fields, "source", "from");
    const Field* target = find_field(fields, "target", "to");
    for (const Field& field : fields) {
      if (&field != source && &field != target) sink.set(sink.attribute(field.key), field.text);
    }
    sink.add(text_of(source), text_of(target), line);
  });
  table::read_json(text, reader);
}

}  // namespace

// But a wiki's [[links]] may be the names of an edge list.
bool is_node_link(std::string_view text) {
  return table::looks_like_json(text) && !text.starts_with("[[");
}

void read_node_link(std::string_view text, Draft& draft) {
  Nodes nodes;
  ItemReader reader(std::bind_front(&Nodes::add, &nodes));
  table::read_json(text, reader);
  if (!reader.has_edges)
    throw Error(ErrorKind::bad_input, "this JSON has no list of 'edges' or 'links'");
  if (!reader.is_bare && reader.directed != true) draft.direction = Direction::undirected;
  if (!reader.is_bare && !reader.directed && !draft.options.undirected) {
    draft.account.warn(
        R"(the file states no direction, so its edges are two-way, as NetworkX reads them; add "directed": true, or confirm with --undirected)");
  }

  const bool by_place = nodes.linked_by_place();
  for (std::size_t i = 0; i < nodes.ids.size(); ++i) {
    declare_vertex(draft, by_place ? std::to_string(i) : nodes.ids[i], nodes.lines[i]);
  }
  EdgeSink::read(draft, nodes.ids.empty() ? EdgeSink::Ends::implied : EdgeSink::Ends::declared,
                 [text](EdgeSink& sink) { walk_edges(text, sink); });
  if (!nodes.ids.empty()) draft.label(by_place ? nodes.ids : nodes.labels, "the nodes", by_place);
}

}  // namespace voraz::paths
