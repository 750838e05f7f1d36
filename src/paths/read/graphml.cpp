// GraphML. OSMnx types every attribute as a string, so declared types are not consulted. The
// parser does not recurse, so depth needs no limit.
#include <algorithm>
#include <pugixml.hpp>
#include <unordered_map>
#include <utility>

#include "paths/read/attributes.hpp"
#include "paths/read/formats.hpp"
#include "text/escape.hpp"
#include "text/fold.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

using pugi::xml_node;

// Text that is nothing but spaces stays as it is, since a vertex may be named so.
std::string_view trim_xml(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\r\n";
  if (text.empty() || (text.front() > ' ' && text.back() > ' ')) return text;
  const std::size_t first = text.find_first_not_of(kSpaces);
  return first == text.npos ? text : text.substr(first, text.find_last_not_of(kSpaces) + 1 - first);
}

std::string_view value_of(xml_node node, const char* attribute) {
  return trim_xml(node.attribute(attribute).value());
}

std::string_view prefix_of(std::string_view name) { return name.substr(0, name.find(':') + 1); }

std::string_view namespace_of(xml_node node) {
  const std::string_view prefix = prefix_of(node.name());
  const std::string declaration =
      prefix.empty() ? "xmlns" : "xmlns:" + std::string(prefix.substr(0, prefix.size() - 1));
  for (; !node.empty(); node = node.parent()) {
    if (const pugi::xml_attribute found = node.attribute(declaration.c_str())) return found.value();
  }
  return prefix;
}

class GraphmlReader {
 public:
  GraphmlReader(std::string_view text, Draft& draft) : text_(text), draft_(draft), lines_(text) {}

  void read() {
    parse();
    const xml_node graph = child(root_, "graph");
    if (!is(root_, "graphml") || !graph) refuse(root_, "this XML holds no GraphML graph");
    for (xml_node next = graph.next_sibling(); next; next = next.next_sibling()) {
      if (is(next, "graph")) refuse(next, "the file holds more than one graph");
    }
    const std::vector<std::string> labels = read_nodes(graph);
    const bool by_default = text::fold(value_of(graph, "edgedefault")) != "undirected";
    const bool directed = by_default || !graph
                                             .find_child([&](xml_node edge) {
                                               return is_directed(edge, false) && is(edge, "edge");
                                             })
                                             .empty();
    draft_.direction = directed ? Direction::directed : Direction::undirected;
    EdgeSink::read(draft_, EdgeSink::Ends::declared,
                   [&](EdgeSink& sink) { walk_edges(graph, by_default, sink); });
    if (!label_key_.empty())
      draft_.label(labels, "the attribute " + text::quote(label_name_), has_made_up_ids());
  }

 private:
  void parse() {
    const pugi::xml_parse_result parsed = document_.load_buffer(
        text_.data(), text_.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
    if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!parsed)
      throw text::error_at(lines_.line_at(parsed.offset),
                           "bad XML: " + text::fold(parsed.description()));
    // The parser would leave entities as they stand, and knows of no default attributes.
    for (const xml_node node : document_) {
      const std::string_view type = node.type() == pugi::node_doctype ? node.value() : "";
      if (type.find("<!ENTITY") != type.npos || type.find("<!ATTLIST") != type.npos) {
        refuse(node,
               "entities and defaults that a DOCTYPE declares are not supported; expand them "
               "with xmllint --noent --dtdattr --dropdtd");
      }
    }
    root_ = document_.document_element();
    prefix_ = prefix_of(root_.name());
    namespace_ = namespace_of(root_);
  }

  // Whether it is GraphML's element of that name. Only asked where the parent is GraphML's too.
  [[nodiscard]] bool is(xml_node node, std::string_view local_name) const {
    const std::string_view name = node.name();
    if (!name.ends_with(local_name)) return false;
    const std::string_view prefix = name.substr(0, name.size() - local_name.size());
    if (!prefix.empty() && !prefix.ends_with(':')) return false;
    if (prefix == prefix_ && !declares_namespace(node)) return true;
    // Files written by hand give the root a prefix and leave the rest without a namespace.
    const std::string_view space = namespace_of(node);
    return space == namespace_ || space.empty() ||
           space.starts_with("http://graphml.graphdrawing.org/xmlns");
  }

  static bool declares_namespace(xml_node node) {
    return !node.find_attribute([](pugi::xml_attribute attribute) {
                  return attribute.name()[0] == 'x' &&
                         std::string_view(attribute.name()).starts_with("xmlns");
                })
                .empty();
  }

  [[nodiscard]] xml_node child(xml_node parent, std::string_view local_name) const {
    return parent.find_child([&](xml_node node) { return is(node, local_name); });
  }

  static bool is_directed(xml_node edge, bool by_default) {
    const std::string_view stated = value_of(edge, "directed");
    return stated.empty() ? by_default : std::string_view("1tTyY").find(stated[0]) != stated.npos;
  }

  // Comments and CDATA sections split an element's text into pieces. It lasts until the next call.
  std::string_view text_of(xml_node element) {
    const auto is_text = [](xml_node node) {
      return node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata;
    };
    const xml_node first = element.first_child();
    if (!first.next_sibling()) return is_text(first) ? trim_xml(first.value()) : "";
    joined_.clear();
    for (const xml_node piece : element) {
      if (is_text(piece)) joined_ += piece.value();
    }
    return trim_xml(joined_);
  }

  std::size_t line_of(xml_node node) {
    return lines_.line_at(std::max<std::ptrdiff_t>(node.offset_debug(), 0));
  }

  [[noreturn]] void refuse(xml_node node, const std::string& cause) {
    throw text::error_at(line_of(node), cause);
  }

  template <class Visit>
  void for_each_key(std::string_view domain, const Visit& visit) const {
    for (const xml_node key : root_) {
      const std::string_view stated = value_of(key, "for");
      if (!is(key, "key") || (stated != domain && stated != "all" && !stated.empty())) continue;
      const std::string_view name = value_of(key, "attr.name");
      visit(key, name.empty() ? value_of(key, "id") : name);
    }
  }

  std::vector<std::string> read_nodes(xml_node graph) {
    for_each_key("node", [this](xml_node key, std::string_view name) {
      if (name != "name" && (name != "label" || !label_key_.empty())) return;
      label_key_ = value_of(key, "id");
      label_name_ = name;
    });
    std::vector<std::string> labels;
    for (const xml_node node : graph) {
      if (is(node, "hyperedge")) refuse(node, "hyperedges are not supported");
      if (!is(node, "node")) continue;
      if (const xml_node nested = child(node, "graph"))
        refuse(nested, "nested graphs are not supported; ungroup the nodes");
      declare_vertex(draft_, value_of(node, "id"), line_of(node));
      if (label_key_.empty()) continue;
      labels.emplace_back(text_of(node.find_child([this](xml_node data) {
        return is(data, "data") && value_of(data, "key") == label_key_;
      })));
    }
    return labels;
  }

  // igraph calls the nodes n0, n1 and so on, and keeps their names in an attribute.
  [[nodiscard]] bool has_made_up_ids() const {
    for (Vertex vertex = 0; vertex < draft_.names.size(); ++vertex) {
      if (draft_.names.name(vertex) != "n" + std::to_string(vertex)) return false;
    }
    return label_name_ == "name";
  }

  void walk_edges(xml_node graph, bool directed_by_default, EdgeSink& sink) {
    // NetworkX declares a name twice if some values are integers and others are not.
    std::unordered_map<std::string_view, std::size_t> attributes;
    for_each_key("edge", [&](xml_node key, std::string_view name) {
      const std::size_t attribute = attributes[value_of(key, "id")] = sink.attribute(name);
      if (const xml_node value = child(key, "default")) sink.set_default(attribute, text_of(value));
    });
    const bool wants_id = draft_.options.edge_id == "id";
    lines_ = text::LineCounter(text_);
    for (const xml_node edge : graph) {
      if (!is(edge, "edge")) continue;
      if (sink.stop_if_settled()) return;
      if (wants_id && edge.attribute("id")) sink.set(sink.attribute("id"), value_of(edge, "id"));
      for (const xml_node data : edge) {
        const std::string_view key = value_of(data, "key");
        const auto known = attributes.find(key);
        if (known != attributes.end() && !sink.wants(known->second)) continue;
        if (!is(data, "data")) continue;
        if (known != attributes.end()) {
          sink.set(known->second, text_of(data));
        } else if (!std::exchange(has_undeclared_, true)) {
          draft_.account.warn(
              line_of(data),
              "the key " + text::quote(key) + " is not declared for edges, so its data is ignored");
        }
      }
      sink.add(value_of(edge, "source"), value_of(edge, "target"), line_of(edge),
               draft_.direction == Direction::directed && !is_directed(edge, directed_by_default));
    }
  }

  std::string_view text_;
  Draft& draft_;
  text::LineCounter lines_;
  pugi::xml_document document_;
  xml_node root_;
  std::string_view prefix_;
  std::string_view namespace_;
  std::string_view label_key_;
  std::string_view label_name_;
  std::string joined_;
  bool has_undeclared_ = false;
};

}  // namespace

// RDF terms such as <http://example.org/a> also start with a bracket, and are names.
bool is_xml(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const std::string_view tag = text.substr(0, text.find_first_of(" \t\r\n>"));
  return tag.starts_with("<?xml") || tag.starts_with("<!") || tag == "<gexf" || tag == "<html" ||
         (tag.starts_with('<') && tag.ends_with("graphml"));
}

void read_graphml(std::string_view text, Draft& draft) { GraphmlReader(text, draft).read(); }

}  // namespace voraz::paths
