// Matrix Market: a banner, a line of sizes, then "ROW COLUMN VALUE" lines numbered from 1, or in an
// array file the values alone, column by column. A symmetric file holds one triangle.
#include <algorithm>

#include "paths/read/formats.hpp"
#include "table/words.hpp"
#include "text/escape.hpp"
#include "text/fold.hpp"
#include "text/input.hpp"
#include "text/rows.hpp"

namespace voraz::paths {
namespace {

constexpr std::size_t kShortestEntry = 4;

struct Banner {
  bool dense = false;
  bool pattern = false;
  bool symmetric = false;
};

Banner read_banner(std::string_view text) {
  text::Rows rows(text, {});
  if (!is_matrix_market(text) || !rows.next()) {
    throw text::error_at(1, "a Matrix Market file starts with %%MatrixMarket");
  }
  const auto choose = [&](std::size_t column, std::initializer_list<std::string_view> allowed) {
    std::string word = text::fold(rows[column]);
    if (std::find(allowed.begin(), allowed.end(), word) == allowed.end()) {
      throw text::error_at(rows.line(), "the banner says " + text::quote(rows[column]) +
                                            " where a graph needs one of " +
                                            table::list_headings(allowed));
    }
    return word;
  };
  choose(1, {"matrix"});
  return {choose(2, {"coordinate", "array"}) == "array",
          choose(3, {"real", "double", "integer", "unsigned-integer", "pattern"}) == "pattern",
          choose(4, {"general", "symmetric"}) == "symmetric"};
}

// Where only hops count, a negative entry of a dense matrix is an arc like any other.
text::Number read_entry(text::NumberReader& numbers, std::string_view field, std::size_t line,
                        const Draft& draft) {
  if (draft.options.unweighted && field.starts_with('-')) field.remove_prefix(1);
  return read_weight(numbers, field, line);
}

}  // namespace

bool is_matrix_market(std::string_view text) {
  const std::size_t start = std::min(text.find_first_not_of(" \t\r\n"), text.size());
  const std::string banner = text::fold(text.substr(start, 14));
  return banner == "%%matrixmarket" || banner.starts_with("%matrixmarket");
}

void read_matrix_market(std::string_view text, Draft& draft) {
  const Banner banner = read_banner(text);
  text::Rows rows(text, {' ', "%#"});
  if (!rows.next()) throw text::error_at(rows.line(), "the line of sizes is missing");
  const std::size_t size_line = rows.line();
  const std::uint64_t size = read_whole(rows[0], size_line, "the row count");
  if (size != read_whole(rows[1], size_line, "the column count")) {
    throw text::error_at(size_line, "the matrix of a graph must be square");
  }
  check_vertex_count(size, text.size(), size_line);
  const std::uint64_t declared = !banner.dense ? read_whole(rows[2], size_line, "the entry count")
                                 : banner.symmetric ? size * (size + 1) / 2
                                                    : size * size;

  draft.names = NameTable::numbered(1, size);
  draft.weighted &= !banner.pattern;
  draft.direction = banner.symmetric ? Direction::undirected : Direction::directed;
  draft.arcs.reserve(std::min<std::uint64_t>(declared, text.size() / kShortestEntry));
  const std::size_t value_column = banner.dense ? 0 : 2;
  const bool reads_weights = !banner.pattern && (banner.dense || draft.reads_weights());
  text::NumberReader numbers;
  std::uint64_t zeros = 0;
  bool has_gaps = false;
  std::uint64_t found = 0;
  for (Vertex row = 0, column = 0; rows.next(); ++found) {
    if (rows.size() > value_column + (banner.pattern ? 0 : 1)) {
      throw text::error_at(rows.line(), "the entry has more fields than the banner allows");
    }
    if (!banner.dense) {
      row = read_index(rows[0], size, rows.line(), "the index");
      column = read_index(rows[1], size, rows.line(), "the index");
    } else if (found > 0 && ++row == size) {
      ++column;
      row = banner.symmetric ? column : 0;
    }
    if (!banner.dense) {
      draft.add(row, column, reads_weights ? read_weight(numbers, rows[2], rows.line()) : kHop);
    } else if (row != column || !text::is_nan(rows[0])) {
      const text::Number weight =
          reads_weights ? read_entry(numbers, rows[0], rows.line(), draft) : kHop;
      if (row == column) continue;
      zeros += weight.value == 0 ? 1 : 0;
      has_gaps |= !is_arc(weight);
      if (is_arc(weight)) draft.add(row, column, draft.reads_weights() ? weight : kHop);
    }
  }
  check_declared(declared, found, "entries", size_line);
  if (!has_gaps) draft.warn_of_zeros(zeros);
  draft.warns_of_repeats = !banner.dense && draft.weighted;
}

}  // namespace voraz::paths
