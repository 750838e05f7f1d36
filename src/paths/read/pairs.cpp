#include "paths/read/table_start.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"
#include "voraz/graph_file.hpp"

namespace voraz {
namespace {

struct PairsLayout {
  paths::EndColumns ends;
  std::size_t first_line = 0;
};

// Above the first row that names a vertex, a header with the usual names may stand below any
// title. Other rows of two cells are not passed over, as they may be misspelt queries.
PairsLayout find_layout(const paths::TableStart& table, const VertexNames& names) {
  PairsLayout layout;
  bool only_titles = true;
  for (const paths::SampleRow& row : table.rows) {
    const std::optional<paths::EndColumns> ends = paths::find_end_columns(row);
    if (ends && !(names.find(row[ends->source]) && names.find(row[ends->target]))) {
      layout = {*ends, row.line + 1};
      only_titles = false;
      continue;
    }
    if (names.find(row[layout.ends.source]) || names.find(row[layout.ends.target])) break;
    only_titles &= row.filled() < 2 && &row != &table.rows.back();
    if (only_titles) layout.first_line = row.line + 1;
  }
  return layout;
}

}  // namespace

std::vector<VertexPair> parse_pairs(std::string bytes, const VertexNames& names) {
  const std::string text = text::to_text(std::move(bytes));
  const paths::TableStart table(text);
  const PairsLayout layout = find_layout(table, names);
  std::vector<VertexPair> pairs;
  for (text::Rows rows(text, table.dialect); rows.next();) {
    if (rows.line() < layout.first_line) continue;
    const std::string_view source = rows[layout.ends.source];
    const std::string_view target = rows[layout.ends.target];
    if (source.empty() || target.empty()) {
      throw text::error_at(rows.line(),
                           "a pair needs a source and a target, not " + text::quote(rows.raw()));
    }
    try {
      pairs.push_back({names.at(source), names.at(target)});
    } catch (const Error& error) {
      const bool maybe_header = pairs.empty() && !names.find(source) && !names.find(target);
      const char* const hint = maybe_header ? " (if this is a header, write source,target)" : "";
      throw text::error_at(rows.line(), error.what() + std::string(hint), error.kind());
    }
  }
  return pairs;
}

}  // namespace voraz
