#include "paths/read/counts.hpp"

#include <algorithm>

#include "text/input.hpp"
#include "text/rows.hpp"

namespace voraz::paths {
namespace {

using table::Row;
using table::RowSpan;

constexpr std::size_t kMostCounts = 4;

std::vector<std::uint64_t> numbers_in(const Row& row) {
  std::vector<std::uint64_t> numbers;
  for (const std::string_view cell : row.cells) {
    const std::optional<std::uint64_t> number = text::parse_digits(cell);
    if (!number || row.size() > kMostCounts) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

struct Tally {
  std::uint64_t rows = 0;
  std::uint64_t highest = 0;  // of the vertices that are numbers
  bool all_numbers = true;
  std::size_t last_line = 0;
  std::size_t last_width = 0;

  template <class Cells>
  void add(const Cells& cells, std::size_t line) {
    ++rows;
    for (std::size_t end = 0; end < std::min<std::size_t>(cells.size(), 2); ++end) {
      const std::optional<std::uint64_t> number = text::parse_digits(cells[end]);
      all_numbers &= number.has_value();
      highest = std::max(highest, number.value_or(0));
    }
    last_line = line;
    last_width = cells.size();
  }
};

Tally tally_below(const TableStart& start, std::size_t line) {
  Tally tally;
  for (text::Rows rows(start.text, start.dialect); rows.next();) {
    if (rows.line() > line) tally.add(rows, rows.line());
  }
  return tally;
}

// A first row with the shape of an arc is nearly always one. This saves reading the file twice.
bool may_add_up(const std::vector<std::uint64_t>& numbers, RowSpan body, std::size_t text_size) {
  constexpr std::size_t kShortestRow = 3;
  constexpr std::size_t kLongestRow = 1000;
  Tally sample;
  for (const Row& row : body) sample.add(row, row.line);
  const std::uint64_t edges =
      numbers[numbers.size() == 3 && numbers[0] == numbers[1] && numbers[2] > numbers[0] ? 2 : 1];
  return sample.all_numbers && sample.highest <= numbers[0] && edges >= body.size() &&
         edges <= text_size / kShortestRow && edges >= text_size / kLongestRow;
}

}  // namespace

std::optional<Counts> find_counts(const TableStart& start, Draft& draft) {
  const RowSpan rows = start.rows();
  const std::optional<bool> told = draft.options.header;
  std::vector<std::uint64_t> numbers = numbers_in(rows[0]);
  if (numbers.empty() || rows.size() < 2 || told == false) return std::nullopt;
  Counts counts;
  if (const auto second = numbers_in(rows[1]);
      numbers.size() == 1 && second.size() == 1 && rows.size() > 2) {
    numbers.push_back(second[0]);
    counts.rows = 2;
  }
  const RowSpan body = rows.subspan(counts.rows);
  const std::size_t width =
      std::max(table::usual_width(body), body.size() == 2 ? body[0].size() : 0);
  const bool like_an_arc = rows[0].size() == width;
  if (width < 2 || (like_an_arc && !may_add_up(numbers, body, start.text.size())))
    return std::nullopt;

  const Tally tally = tally_below(start, rows[counts.rows - 1].line);
  const std::uint64_t n = numbers[0];
  std::uint64_t m = numbers.size() > 1 ? numbers[1] : tally.rows;
  if (numbers.size() == 3 && n == m && numbers[2] == tally.rows) {
    m = numbers[2];                                                  // the sizes of a sparse matrix
  } else if (like_an_arc && numbers.size() > 2 && numbers[2] > n) {  // no vertex to start from
    return std::nullopt;
  }
  if (tally.rows - 1 == m && tally.last_width < width) counts.query_line = tally.last_line;
  const bool edges_agree =
      tally.rows == m || counts.query_line != 0 || (!like_an_arc && tally.rows == 2 * m);
  const bool only_edges = numbers.size() == 1 && n == tally.rows;
  const std::size_t line = rows[0].line;
  if (edges_agree && (tally.highest <= n || only_edges) && (tally.all_numbers || !like_an_arc)) {
    if (like_an_arc && m <= n && !told) {
      draft.account.warn(line,
                         "this is read as an arc, but may count the vertices and edges; "
                         "settle it with --header or --no-header");
      return std::nullopt;
    }
    if (!only_edges) counts.vertices = n;
    draft.account.state("counts from line " + std::to_string(line));
    if (counts.query_line != 0)
      draft.account.ignore_line(counts.query_line, "after the edges counted");
    return counts;
  }
  if (like_an_arc || numbers.size() == 1) return std::nullopt;
  if (told) {
    for (const Row& row : rows.first(counts.rows))
      draft.account.ignore_line(row.line, "the header");
    return Counts{counts.rows};
  }
  if (draft.options.unweighted && counts.rows == 1) return std::nullopt;
  throw text::error_at(
      line,
      "this is not as wide as the arcs below, and as counts it does not add up: " +
          (edges_agree ? "there is a vertex " + std::to_string(tally.highest)
                       : table::count_of(tally.rows, "row") + " follow, not " + std::to_string(m)) +
          "; mend it, skip it with --header, or for lists of neighbours say --format metis");
}

}  // namespace voraz::paths
