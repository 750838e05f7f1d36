// What every reader fills in, and the rules for weights and counts that they share.
#pragma once

#include <string>
#include <vector>

#include "paths/read/arc_list.hpp"
#include "paths/read/name_table.hpp"
#include "table/account.hpp"
#include "text/number.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::paths {

// An edge is a row, element or cell of the file. It gives no arc, one arc, or one each way.
class Draft {
 public:
  explicit Draft(const LoadOptions& given);

  // An arc, or in an undirected draft an edge.
  void add(Vertex tail, Vertex head, const text::Number& weight) {
    if (!plain_) return add(tail, head, weight, kNoArc);
    ++edges_given_;
    arcs.add(tail, head, weight);
  }
  void add(Vertex tail, Vertex head, const text::Number& forward, const text::Number& backward);

  // For --edge-id. Either every edge has one, or none.
  void add_id(std::string_view id) { ids_.emplace_back(id); }

  // Counting hops needs no weights, unless some of them mean that there is no arc.
  [[nodiscard]] bool reads_weights() const {
    return !options.unweighted || options.zero_means_none;
  }

  // Gives the vertices a second set of names, from `origin`. Both sets find them, and the
  // labels are the ones shown if `shown`. Labels that are missing or repeated are ignored.
  void label(const std::vector<std::string>& labels, std::string_view origin, bool shown);

  // Adds those of the vertices 1 to `count`, or 0 to `count` - 1, that no arc has named. Does
  // nothing if some vertex has another name.
  void add_isolated_vertices(std::uint64_t count, std::size_t text_size, std::size_t line);

  // Warns that a matrix whose zeros are arcs was likely meant otherwise.
  void warn_of_zeros(std::uint64_t zeros_off_diagonal);

  // Makes the graph, and says how the file was read. `format_name` opens the summary.
  LoadedGraph finish(GraphFormat format, std::string_view format_name) &&;

  const LoadOptions& options;
  NameTable names;
  ArcList arcs;
  Direction direction = Direction::directed;
  bool weighted;
  // A two-way street may have a row for each direction, as in OSMnx's files.
  bool may_list_both_ways = false;
  // In a sparse matrix, other programs add up the entries of one cell.
  bool warns_of_repeats = false;
  table::Account account;
  GraphReading reading;
  std::vector<std::string> notes;

 private:
  void add_arc(Vertex tail, Vertex head, const text::Number& weight, bool two_way);
  void settle_direction();
  [[nodiscard]] std::vector<std::string> edge_ids() const;

  bool keeps_ids_;
  bool plain_;
  bool mixed_ = false;
  std::uint64_t edges_given_ = 0;
  std::uint64_t second_arcs_ = 0;
  std::vector<std::size_t> two_way_;    // the arcs that also lead back, ascending
  std::vector<std::uint64_t> edge_of_;  // for each arc, if ids are kept
  std::vector<std::string> ids_;        // for each edge
};

text::Number check_weight(const std::optional<text::Number>& number, std::string_view field,
                          std::size_t line);

// Non-negative, and infinite for no arc. Anything else is an error that gives the line.
inline text::Number read_weight(text::NumberReader& numbers, std::string_view field,
                                std::size_t line) {
  const std::optional<text::Number> number = numbers.read(field, line);
  if (number && number->value >= 0 && number->value < 0x1p53) return *number;
  return check_weight(number, field, line);
}

[[noreturn]] void refuse_whole(std::string_view field, std::size_t line, std::string_view what);

// A count or a vertex number: digits only, and too few of them to overflow.
inline std::uint64_t read_whole(std::string_view field, std::size_t line, std::string_view what) {
  std::uint64_t value = 0;
  bool valid = !field.empty() && field.size() <= std::numeric_limits<std::uint64_t>::digits10;
  for (const char c : field) {
    const unsigned digit = static_cast<unsigned char>(c) - unsigned{'0'};
    valid &= digit < 10;
    value = value * 10 + digit;
  }
  if (!valid) refuse_whole(field, line, what);
  return value;
}

[[noreturn]] void refuse_index(std::uint64_t index, std::uint64_t count, std::size_t line,
                               std::string_view what);

// One of `count` vertices that the file numbers from 1.
inline Vertex read_index(std::string_view field, std::uint64_t count, std::size_t line,
                         std::string_view what) {
  const std::uint64_t index = read_whole(field, line, what);
  if (index == 0 || index > count) refuse_index(index, count, line, what);
  return static_cast<Vertex>(index - 1);
}

// Refuses a number of vertices that is over the limit, or out of all proportion to the file.
void check_vertex_count(std::uint64_t count, std::size_t text_size, std::size_t line);

// Refuses a file that holds more or fewer `things` than its header says.
void check_declared(std::uint64_t declared, std::uint64_t found, std::string_view things,
                    std::size_t line);

}  // namespace voraz::paths
