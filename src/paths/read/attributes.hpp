// The edges of formats that give each of them named attributes. Which attribute is the weight
// depends on all the edges, so a reader walks through them twice instead of storing them.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "paths/read/edge_columns.hpp"

namespace voraz::paths {

inline constexpr std::size_t kMaxAttributes = 1 << 12;

class EdgeSink {
 public:
  // Whether the draft has all the vertices already, or an edge may bring new ones.
  enum class Ends { declared, implied };
  using Walk = std::function<void(EdgeSink&)>;

  static void read(Draft& draft, Ends ends, const Walk& walk);

  // The number of the attribute, which is the same in both walks.
  std::size_t attribute(std::string_view name);
  // For edges that do not set it.
  void set_default(std::size_t attribute, std::string_view value);
  // Whether set() would do anything with a value.
  [[nodiscard]] bool wants(std::size_t attribute) const {
    return !columns_ || columns_->uses(attribute);
  }

  // Ends the first walk early if the rest could change nothing. Only for a format that declares
  // all its attributes beforehand.
  bool stop_if_settled();

  // An edge's attributes come first, and add() ends it.
  void set(std::size_t attribute, std::string_view value);
  void add(std::string_view source, std::string_view target, std::size_t line,
           bool two_way = false);

 private:
  struct Attribute {
    std::string name;
    std::string value;
    std::string fallback;
    std::size_t uses = 0;
  };

  EdgeSink(Draft& draft, Ends ends) : draft_(draft), ends_(ends) {}
  void choose_columns();
  Vertex find_end(std::string_view name, std::string_view role, std::size_t line);

  Draft& draft_;
  Ends ends_;
  std::deque<Attribute> attributes_;
  std::unordered_map<std::string_view, std::size_t> numbers_;
  std::vector<std::string_view> headings_;
  std::size_t edge_count_ = 0;
  EdgeTable table_;
  std::optional<EdgeColumns> columns_;  // from the second walk on
  std::vector<std::size_t> used_;
  std::vector<std::string_view> cells_;
};

// Adds a vertex that a file declares, and refuses one without an id or with a repeated one.
void declare_vertex(Draft& draft, std::string_view id, std::size_t line);

}  // namespace voraz::paths
