// One arc per row, with named vertices.
#include <algorithm>
#include <array>

#include "paths/read/edge_layout.hpp"
#include "paths/read/formats.hpp"
#include "paths/read/headings.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

// Looking a name up misses the cache. Arcs wait here while their slots are fetched.
class NamedArcs {
 public:
  explicit NamedArcs(Draft& draft) : draft_(draft) {}

  void add(std::string_view tail, std::string_view head, const text::Number& weight) {
    Waiting& arc = waiting_[count_];
    prepare(arc.tail, tail);
    prepare(arc.head, head);
    arc.weight = weight;
    if (++count_ == waiting_.size()) flush();
  }

  void flush() {
    for (const Waiting& arc : std::span(waiting_.data(), count_)) {
      const Vertex tail = intern(arc.tail);
      draft_.arcs.add(tail, intern(arc.head), arc.weight);
    }
    count_ = 0;
    long_names_.clear();
  }

 private:
  struct Name {
    std::uint64_t key = 0;
    std::size_t start = 0;  // in long_names_
    std::size_t end = 0;
  };

  struct Waiting {
    Name tail;
    Name head;
    text::Number weight;
  };

  void prepare(Name& waiting, std::string_view name) {
    waiting.key = draft_.names.key(name);
    draft_.names.prefetch(waiting.key);
    waiting.start = long_names_.size();
    if (name.size() > NameTable::kShortName) long_names_ += name;
    waiting.end = long_names_.size();
  }

  Vertex intern(const Name& name) {
    return draft_.names.intern(name.key, {long_names_.data() + name.start, name.end - name.start});
  }

  Draft& draft_;
  std::array<Waiting, 64> waiting_;
  std::size_t count_ = 0;
  std::string long_names_;
};

// SNAP writes "# Undirected graph", and KONECT "% sym".
bool says_undirected(const TableStart& table) {
  return std::any_of(table.comments.begin(), table.comments.end(), [](const SampleRow& row) {
    const std::string words = fold_case(std::string(row[0]) + " " + std::string(row[1]));
    return words.starts_with("undirected graph") || words.starts_with("sym ");
  });
}

void refuse_extra_cells(const text::Rows& rows, const EdgeLayout& layout) {
  for (std::size_t column = layout.width; column < rows.size(); ++column) {
    if (rows[column].starts_with('#')) return;
    if (rows[column].empty()) continue;
    if (layout.width == 2 && text::is_number(rows[column]) && rows.line() != layout.first_line) {
      throw text::error_at(layout.first_line, "the weight is missing, though line " +
                                                  std::to_string(rows.line()) + " has one");
    }
    throw text::error_at(
        rows.line(), "the row has more than the file's " + std::to_string(layout.width) +
                         " columns; put quotes around a name or number that holds the delimiter");
  }
}

// Enough for the whole file, if its rows are as long as those in the middle.
std::size_t estimate_rows(std::string_view text) {
  const std::string_view middle = text.substr(text.size() / 2, std::size_t{1} << 16);
  const std::size_t lines = text::line_of(middle, middle.size());
  return text.size() / std::max<std::size_t>(middle.size() / lines, 4) / 8 * 9;
}

}  // namespace

Draft read_edge_list(const TableStart& table, const GraphOptions& options) {
  const EdgeLayout layout = find_edge_layout(table, options);
  Draft draft;
  draft.notes = layout.notes;
  draft.weighted = layout.weight.has_value();
  if (says_undirected(table)) {
    draft.direction = Direction::undirected;
    draft.notes.emplace_back("the graph is undirected, as its comment says");
  }
  draft.arcs.reserve(estimate_rows(table.text));

  const std::size_t weight_column = layout.weight.value_or(0);
  text::NumberReader numbers(table.text, table.dialect, weight_column);
  NamedArcs arcs(draft);
  for (text::Rows rows(table.text, table.dialect); rows.next();) {
    if (rows.line() < layout.first_line) continue;
    const std::string_view tail = rows[layout.ends.source];
    const std::string_view head = rows[layout.ends.target];
    if (tail.empty() || head.empty()) {
      throw text::error_at(rows.line(),
                           "an arc needs a source and a target, not " + text::quote(rows.raw()));
    }
    if (rows.size() > layout.width && !options.unweighted) refuse_extra_cells(rows, layout);
    arcs.add(tail, head,
             draft.weighted ? read_weight(numbers, rows[weight_column], rows.line()) : kHop);
  }
  arcs.flush();

  if (const SampleRow* row = layout.doubtful_header;
      row != nullptr && (draft.names.find((*row)[layout.ends.source]) ||
                         draft.names.find((*row)[layout.ends.target]))) {
    throw text::error_at(row->line,
                         "this may be a header or an arc, as it names a vertex; "
                         "choose with --header or --no-header");
  }
  return draft;
}

}  // namespace voraz::paths
