// GraphML. OSMnx types every attribute as a string, so declared types are not consulted. The
// parser neither recurses nor expands entities, so depth and document types need no limit.
#include <algorithm>
#include <pugixml.hpp>

#include "paths/read/formats.hpp"
#include "paths/read/headings.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"
#include "text/rows.hpp"

namespace voraz::paths {
namespace {

// Whether the element has this name, after any namespace prefix.
bool is(pugi::xml_node node, std::string_view local_name) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1) == local_name;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view local_name) {
  return parent.find_child([&](pugi::xml_node node) { return is(node, local_name); });
}

class GraphmlReader {
 public:
  GraphmlReader(std::string_view text, const GraphOptions& options)
      : text_(text), options_(options) {}

  Draft read() {
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text_.data(), text_.size(),
                              pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!parsed) {
      throw text::error_at(line_at(parsed.offset), "bad XML: " + fold_case(parsed.description()));
    }
    const pugi::xml_node root = document_.document_element();
    const pugi::xml_node graph = child(root, "graph");
    if (!is(root, "graphml") || !graph) refuse(root, "this XML holds no GraphML graph");
    for (pugi::xml_node next = graph.next_sibling(); next; next = next.next_sibling()) {
      if (is(next, "graph")) refuse(next, "the file holds more than one graph");
    }
    choose_weight(root);
    read_nodes(graph);
    read_edges(graph);
    return std::move(draft_);
  }

 private:
  // Elements come in order, so counting goes on from the last one.
  std::size_t line_at(std::ptrdiff_t signed_offset) {
    const auto offset = std::min<std::size_t>(signed_offset, text_.size());
    if (offset < counted_) return text::line_of(text_, offset);
    line_ += text::line_of(text_.substr(counted_), offset - counted_) - 1;
    counted_ = offset;
    return line_;
  }

  [[noreturn]] void refuse(pugi::xml_node node, const std::string& cause) {
    throw text::error_at(line_at(node.offset_debug()), cause);
  }

  void choose_weight(pugi::xml_node root) {
    std::vector<pugi::xml_node> keys;
    std::vector<std::string> names;
    for (const pugi::xml_node key : root) {
      const std::string_view domain = key.attribute("for").as_string("all");
      if (!is(key, "key") || (domain != "edge" && domain != "all")) continue;
      keys.push_back(key);
      names.emplace_back(key.attribute("attr.name").as_string(key.attribute("id").value()));
    }
    const std::optional<std::size_t> chosen =
        options_.weight.empty() ? find_weight_heading(names) : find_heading(names, options_.weight);
    if (!chosen && !options_.weight.empty()) {
      throw Error(ErrorKind::not_found,
                  "the edges have no attribute " + text::quote(options_.weight) +
                      (names.empty() ? "" : "; they have " + list_headings(names)));
    }
    draft_.weighted = chosen && !options_.unweighted;
    if (!chosen || options_.unweighted) return;
    // NetworkX declares a name twice if some values are integers and others are not.
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if (names[i] != names[*chosen]) continue;
      weight_keys_.emplace_back(keys[i].attribute("id").value());
      if (const pugi::xml_node value = child(keys[i], "default")) default_weight_ = value;
    }
    std::sort(weight_keys_.begin(), weight_keys_.end());
    if (options_.weight.empty() && weight_keys_.size() < keys.size()) {
      draft_.notes.push_back("the weights are the edge attribute " + text::quote(names[*chosen]));
    }
  }

  void read_nodes(pugi::xml_node graph) {
    for (const pugi::xml_node node : graph) {
      if (is(node, "hyperedge")) refuse(node, "hyperedges are not supported");
      if (!is(node, "node")) continue;
      if (const pugi::xml_node nested = child(node, "graph")) {
        refuse(nested, "nested graphs are not supported; ungroup the nodes");
      }
      const std::string_view id = node.attribute("id").value();
      if (id.empty()) refuse(node, "the node has no id");
      if (draft_.names.find(id)) refuse(node, "the node " + text::quote(id) + " is repeated");
      draft_.names.intern(id);
    }
  }

  void read_edges(pugi::xml_node graph) {
    const bool by_default =
        graph.attribute("edgedefault").value() != std::string_view("undirected");
    const auto is_directed = [&](pugi::xml_node edge) {
      return is(edge, "edge") && edge.attribute("directed").as_bool(by_default);
    };
    const bool directed = by_default || !graph.find_child(is_directed).empty();
    draft_.direction = directed ? Direction::directed : Direction::undirected;
    // A declared attribute that no edge has leaves the graph without weights.
    if (options_.weight.empty() && draft_.weighted && !graph.find_child([&](pugi::xml_node edge) {
          return is(edge, "edge") && !weight_element(edge).empty();
        })) {
      draft_.weighted = false;
      draft_.notes.clear();
    }
    for (const pugi::xml_node edge : graph) {
      if (!is(edge, "edge")) continue;
      const Vertex tail = end_of(edge, "source");
      const Vertex head = end_of(edge, "target");
      const text::Number weight = draft_.weighted
                                      ? read_weight(numbers_, weight_element(edge).text().get(),
                                                    line_at(edge.offset_debug()))
                                      : kHop;
      draft_.arcs.add(tail, head, weight);
      if (directed && !is_directed(edge)) draft_.arcs.add(head, tail, weight);
    }
  }

  Vertex end_of(pugi::xml_node edge, const char* end) {
    const std::string_view id = edge.attribute(end).value();
    if (const std::optional<Vertex> vertex = draft_.names.find(id)) return *vertex;
    refuse(edge, std::string("the edge's ") + end + " " + text::quote(id) + " is not a node");
  }

  [[nodiscard]] pugi::xml_node weight_element(pugi::xml_node edge) const {
    const pugi::xml_node data = edge.find_child([this](pugi::xml_node node) {
      return is(node, "data") && std::binary_search(weight_keys_.begin(), weight_keys_.end(),
                                                    node.attribute("key").value());
    });
    return data.empty() ? default_weight_ : data;
  }

  std::string_view text_;
  const GraphOptions& options_;
  pugi::xml_document document_;
  std::vector<std::string_view> weight_keys_;
  pugi::xml_node default_weight_;
  text::NumberReader numbers_;
  Draft draft_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

}  // namespace

// RDF terms such as <http://example.org/a> also start with a bracket, and are names.
bool is_xml(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const std::string_view tag = text.substr(0, text.find_first_of(" \t\r\n>"));
  return tag.starts_with("<?xml") || tag.starts_with("<!") || tag == "<gexf" || tag == "<html" ||
         (tag.starts_with('<') && tag.ends_with("graphml"));
}

Draft read_graphml(std::string_view text, const GraphOptions& options) {
  return GraphmlReader(text, options).read();
}

}  // namespace voraz::paths
