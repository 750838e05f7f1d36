// What every reader fills in, and the rules for weights that they share.
#pragma once

#include <cmath>
#include <string>
#include <variant>
#include <vector>

#include "paths/read/name_table.hpp"
#include "text/number.hpp"
#include "voraz/graph_file.hpp"

namespace voraz::paths {

inline constexpr text::Number kHop = {1, 1};

text::Number check_weight(const std::optional<text::Number>& number, std::string_view field,
                          std::size_t line);

// Non-negative, and infinite for no arc. Anything else is an error that gives the line.
inline text::Number read_weight(text::NumberReader& numbers, std::string_view field,
                                std::size_t line) {
  const std::optional<text::Number> number = numbers.read(field, line);
  if (number && number->value >= 0 && number->value < 0x1p53) return *number;
  return check_weight(number, field, line);
}

// Arcs in the narrowest type that holds their weights so far.
class ArcList {
 public:
  void add(Vertex tail, Vertex head, const text::Number& weight) {
    auto* const narrow = std::get_if<Arcs<std::uint32_t>>(&arcs_);
    if (narrow != nullptr && weight.whole && *weight.whole <= UINT32_MAX) {
      narrow->push_back({tail, head, static_cast<std::uint32_t>(*weight.whole)});
    } else {
      add_wide(tail, head, weight);
    }
  }

  // The count must follow from the size of the text, never from what the text declares.
  void reserve(std::size_t count);

  // For formats that number their vertices from 1.
  void renumber_from_zero();

  [[nodiscard]] AnyGraph to_graph(std::size_t vertex_count, Direction direction) const;

 private:
  template <class Weight>
  using Arcs = std::vector<Arc<Weight>>;

  void add_wide(Vertex tail, Vertex head, const text::Number& weight);
  template <class Weight>
  Arcs<Weight>& widen();

  std::variant<Arcs<std::uint32_t>, Arcs<std::uint64_t>, Arcs<double>> arcs_;
};

struct Draft {
  NameTable names;
  ArcList arcs;
  Direction direction = Direction::directed;
  bool weighted = true;
  std::vector<std::string> notes;
};

inline bool is_digits(std::string_view field) {
  return !field.empty() && field.find_first_not_of("0123456789") == std::string_view::npos;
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

// Refuses a number of vertices that is over the limit, or out of all proportion to the file.
void check_vertex_count(std::uint64_t count, std::size_t text_size, std::size_t line);

// Refuses a file that holds more or fewer `things` than its header says.
void check_declared(std::uint64_t declared, std::uint64_t found, std::string_view things,
                    std::size_t line);

}  // namespace voraz::paths
