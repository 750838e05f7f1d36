// METIS: "VERTICES EDGES [FORMAT [WEIGHTS]]", then a line for each vertex with its neighbours,
// numbered from 1. A blank line is a vertex without any. Every edge is listed from both its ends.
// FORMAT's three digits say whether there are sizes of vertices, weights of vertices, and a weight
// after each neighbour.
#include <array>
#include <bit>

#include "paths/read/formats.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

struct Header {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t vertex_fields = 0;  // before the neighbours
  bool has_weights = false;
  std::size_t line = 0;
  std::size_t width = 0;
};

bool is_comment(std::string_view line) { return text::take_word(line).starts_with('%'); }

std::optional<Header> read_header(text::Lines& lines) {
  std::string_view line;
  while (line.empty() && lines.next())
    line = is_comment(lines.text()) ? "" : text::trim(lines.text());
  std::array<std::uint64_t, 4> numbers = {0, 0, 0, 1};
  std::size_t width = 0;
  while (!line.empty()) {
    const std::optional<std::uint64_t> number = text::parse_digits(text::take_word(line));
    if (!number || width == numbers.size() || *number > kMaxArcs) return std::nullopt;
    numbers[width++] = *number;
  }
  const auto [vertices, edges, format, weights] = numbers;
  if (width < 2 || format % 10 > 1 || format / 10 % 10 > 1 || format / 100 > 1) return std::nullopt;
  return Header{vertices,
                edges,
                format / 100 + format / 10 % 10 * std::max<std::uint64_t>(weights, 1),
                format % 10 == 1,
                lines.number(),
                width};
}

// Checks the whole file against its header, and calls add(tail, head, weight, line) for each edge.
// Returns whether every line is as wide as the header.
template <class Add>
bool walk(text::Lines lines, const Header& header, const Add& add) {
  std::uint64_t tail = 0;
  std::uint64_t entries = 0;
  std::uint64_t balance = 0;  // the two listings of an edge cancel out
  bool even = true;
  while (lines.next()) {
    std::string_view rest = text::trim(lines.text());
    if (is_comment(rest) || (rest.empty() && tail >= header.vertices)) continue;
    const std::size_t line = lines.number();
    if (tail == header.vertices) {
      throw text::error_at(line, "the header declares " +
                                     table::count_of(tail, "vertex", "vertices") +
                                     ", but more lines follow");
    }
    std::size_t width = 0;
    for (; width < header.vertex_fields; ++width)
      read_whole(text::take_word(rest), line, "the vertex's weight");
    for (; !rest.empty(); width += header.has_weights ? 2 : 1) {
      const Vertex head = read_index(text::take_word(rest), header.vertices, line, "the neighbour");
      const std::string_view weight = header.has_weights ? text::take_word(rest) : "";
      if (header.has_weights && weight.empty())
        throw text::error_at(line, "the last neighbour has no weight");
      std::uint64_t mark =
          (std::min<std::uint64_t>(tail, head) << 32 | std::max<std::uint64_t>(tail, head)) *
          0x9E3779B97F4A7C15;
      mark = (std::rotl(mark, 31) ^ std::hash<std::string_view>()(weight)) * 0xD6E8FEB86659FD93;
      balance += tail < head ? mark : tail > head ? 0 - mark : 0;
      entries += tail == head ? 2 : 1;
      if (tail <= head) add(static_cast<Vertex>(tail), head, weight, line);
    }
    even &= width == header.width;
    ++tail;
  }
  // Editors drop the blank lines of the last vertices, so only the edges can show a cut.
  check_declared(header.edges, entries / 2, "edges", header.line);
  if (balance != 0 || entries % 2 != 0) {
    throw text::error_at(header.line,
                         "some edge is not listed from both its ends with the same weight");
  }
  return even;
}

}  // namespace

bool is_metis(std::string_view text, Draft& draft) {
  constexpr std::size_t kShortestEdge = 4;
  const LoadOptions& options = draft.options;
  text::Lines lines(text);
  const std::optional<Header> header = read_header(lines);
  if (!header || header->edges == 0 || header->edges > text.size() / kShortestEdge ||
      options.header == false || !options.source_column.empty() || !options.target_column.empty() ||
      !options.weight.empty()) {
    return false;
  }
  // An edge list that passes the tests above is nearly always found out in its first rows.
  text::Lines sample = lines;
  std::size_t even_lines = 0;
  while (even_lines < table::kSampleRows && sample.next()) {
    std::size_t width = 0;
    for (std::string_view rest = sample.text(); !text::take_word(rest).empty();) ++width;
    if (width != header->width) break;
    ++even_lines;
  }
  if (even_lines == table::kSampleRows && header->vertices * header->width != 2 * header->edges)
    return false;
  try {
    // Rows that start with their own number are an edge list's. METIS allows no loops.
    bool has_loop = false;
    const bool even = walk(
        lines, *header,
        [&](Vertex tail, Vertex head, std::string_view, std::size_t) { has_loop |= tail == head; });
    if (has_loop || !even || header->width > 3) return !has_loop;
  } catch (const Error&) {
    return false;
  }
  draft.account.warn(
      "this is read as an edge list, but may be a METIS file; settle it with --format edges or "
      "--format metis");
  return false;
}

void read_metis(std::string_view text, Draft& draft) {
  text::Lines lines(text);
  const std::optional<Header> header = read_header(lines);
  if (!header) {
    throw text::error_at(std::max<std::size_t>(lines.number(), 1),
                         "a METIS file starts with its counts of vertices and edges, and perhaps a "
                         "format such as 001");
  }
  check_vertex_count(header->vertices, text.size(), header->line);
  draft.names = NameTable::numbered(1, header->vertices);
  draft.direction = Direction::undirected;
  draft.weighted &= header->has_weights;
  if (header->vertex_fields > 0) draft.account.ignore("the weights of vertices");
  draft.arcs.reserve(std::min<std::uint64_t>(header->edges, text.size() / 4));
  const bool reads_weights = header->has_weights && draft.reads_weights();
  text::NumberReader numbers;
  walk(lines, *header, [&](Vertex tail, Vertex head, std::string_view weight, std::size_t line) {
    draft.add(tail, head, reads_weights ? read_weight(numbers, weight, line) : kHop);
  });
}

}  // namespace voraz::paths
