// Files that list the vertices of a graph: one or two to a row.
#include <algorithm>

#include "paths/read/headings.hpp"
#include "paths/read/table_start.hpp"
#include "table/head.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"
#include "voraz/graph_file.hpp"

namespace voraz {
namespace {

using table::Naming;
using table::Row;
using table::RowSpan;
using table::Standing;

// The graph's names tell the records. A row that could be a misspelt one is skipped only above a
// header in usual words.
class Queries final : public table::Subject {
 public:
  Queries(const VertexNames& names, std::size_t width) : names_(names), width_(width) {}

  [[nodiscard]] std::string_view record_name() const override { return "a query"; }

  [[nodiscard]] Naming names_columns(const Row& row, RowSpan /*below*/) const override {
    const std::vector<std::size_t> columns = find_columns(row);
    const auto is_vertex = [&](std::size_t column) { return names_.find(row[column]).has_value(); };
    return std::ranges::all_of(columns, is_vertex) ? Naming::no : Naming::sure;
  }

  [[nodiscard]] Standing judge(const Row& row, RowSpan /*below*/) const override {
    if (names_.find(row[0]) || (width_ == 2 && names_.find(row[1]))) return Standing::record;
    return row.filled() < width_ ? Standing::title : Standing::unclear;
  }

  // None unless the row is a header in usual words.
  [[nodiscard]] std::vector<std::size_t> find_columns(const Row& row) const {
    static const table::Words kVertices(
        "vertex vertices node nodes nodeid id osmid name label sources targets");
    if (width_ == 2) {
      const std::optional<paths::EndColumns> ends = paths::find_end_columns(row);
      return ends ? std::vector{ends->source, ends->target} : std::vector<std::size_t>();
    }
    for (const auto column : {kVertices.best_in(row.cells), paths::find_source_heading(row.cells),
                              paths::find_target_heading(row.cells)}) {
      if (column) return {*column};
    }
    // pandas writes a nameless series under ",0".
    return table::is_numbered(row) && row[0].empty() && row.size() == 2
               ? std::vector<std::size_t>{1}
               : std::vector<std::size_t>();
  }

 private:
  const VertexNames& names_;
  std::size_t width_;
};

struct Listing {
  std::vector<std::size_t> columns;  // none without a header
  std::size_t first_line = SIZE_MAX;
};

Listing find_listing(RowSpan rows, const Queries& queries) {
  table::Account account;
  table::Head head = table::find_head(rows, queries, {}, account);
  return {
      head.headings.empty() ? std::vector<std::size_t>() : queries.find_columns({head.headings}),
      head.body.empty() ? head.line + 1 : head.body[0].line};
}

Vertex look_up(const VertexNames& names, std::string_view name, std::size_t line,
               std::string_view header) {
  try {
    return names.at(name);
  } catch (const Error& error) {
    const std::string hint =
        header.empty() ? "" : " (if this is a header, write " + std::string(header) + ")";
    throw text::error_at(line, error.what() + hint, error.kind());
  }
}

// A spreadsheet's error, such as #N/A or #DIV/0!, would pass for a comment.
void refuse_failed_cells(std::string_view text, char delimiter, const VertexNames& names) {
  constexpr std::string_view kErrors[] = {"#N/A",   "#DIV/0!", "#REF!",  "#VALUE!",
                                          "#NAME?", "#NUM!",   "#NULL!", "#SPILL!"};
  if (text.find('#') == std::string_view::npos) return;
  for (text::Rows rows(text, {delimiter}); rows.next();) {
    if (std::ranges::find(kErrors, rows[0]) != std::end(kErrors))
      look_up(names, rows[0], rows.line(), "");
  }
}

// Names may hold spaces, commas and comment marks, so each line is first tried whole.
std::optional<Vertex> find_whole(const text::Rows& rows, const VertexNames& names) {
  const std::optional<Vertex> vertex = names.find(text::trim(rows.raw()));
  return vertex || rows.size() > 1 ? vertex : names.find(rows[0]);
}

}  // namespace

std::vector<VertexPair> parse_pairs(std::string bytes, const VertexNames& names) {
  const std::string text = text::to_text(std::move(bytes), kMaxGraphBytes);
  const paths::TableStart start(text);
  refuse_failed_cells(text, start.dialect.delimiter, names);
  Listing listing = find_listing(start.rows(), Queries(names, 2));
  if (listing.columns.empty()) listing.columns = {0, 1};
  std::vector<VertexPair> pairs;
  for (text::Rows rows(text, start.dialect); rows.next();) {
    if (rows.line() < listing.first_line) continue;
    const std::string_view source = rows[listing.columns[0]];
    const std::string_view target = rows[listing.columns[1]];
    if (source.empty() || target.empty()) {
      throw text::error_at(rows.line(),
                           "a pair needs a source and a target, not " + text::quote(rows.raw()));
    }
    const std::string_view header =
        pairs.empty() && !names.find(target) && !names.find(source) ? "source,target" : "";
    pairs.push_back(
        {look_up(names, source, rows.line(), header), look_up(names, target, rows.line(), header)});
  }
  return pairs;
}

std::vector<Vertex> parse_vertices(std::string bytes, const VertexNames& names) {
  const std::string text = text::to_text(std::move(bytes), kMaxGraphBytes);
  const paths::TableStart start(text);
  refuse_failed_cells(text, start.dialect.delimiter, names);
  // A name such as "---" is no rule, and "Node 7" is no header, though it starts like one.
  const auto is_name = [&](std::string_view line) { return !line.empty() && names.find(line); };
  text::Rows top(text, start.dialect);
  top.keep_lines(is_name);
  const bool starts_with_vertex = top.next() && find_whole(top, names);
  const Listing listing =
      starts_with_vertex ? Listing{{}, 0} : find_listing(start.rows(), Queries(names, 1));
  const bool has_header = !listing.columns.empty();
  std::vector<Vertex> vertices;
  text::Rows rows(text, {start.dialect.delimiter});
  rows.keep_lines(is_name);
  while (rows.next()) {
    if (has_header && rows.line() < listing.first_line) continue;
    if (const std::optional<Vertex> vertex = find_whole(rows, names)) {
      vertices.push_back(*vertex);
      continue;
    }
    const bool marked = rows[0].starts_with('#') || rows[0].starts_with('%');
    if (marked && !names.find(rows[0])) continue;
    std::string_view name = rows[has_header ? listing.columns[0] : 0];
    if (!has_header && !rows[1].empty()) {
      if (names.find(name)) {
        throw text::error_at(
            rows.line(),
            "the row has several cells; put one vertex on each row, or head their column 'vertex'");
      }
      name = text::trim(rows.raw());
    }
    vertices.push_back(
        look_up(names, name, rows.line(), vertices.empty() && !has_header ? "vertex" : ""));
  }
  return vertices;
}

}  // namespace voraz
