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

// Files of more vertices are not typed by hand, and are not searched for slips.
constexpr std::size_t kMaxProofreadVertices = 10'000;

// Looking a name up misses the cache, and a long name does so three times in a row. Arcs wait in a
// ring while their memory is fetched step by step, so that the misses overlap with parsing.
class NamedArcs {
 public:
  explicit NamedArcs(Draft& draft) : draft_(draft) {}

  void add(std::string_view tail, std::string_view head, const text::Number& weight) {
    if (added_ - committed_ == ring_.size()) commit();
    Waiting& arc = at(added_++);
    prepare(arc.ends[0], tail);
    prepare(arc.ends[1], head);
    // Copied whole, the weight would be loaded from two narrower stores, which stalls.
    arc.weight.value = weight.value;
    arc.weight.whole.reset();
    if (weight.whole) arc.weight.whole.emplace(*weight.whole);
    if (any_long_) fetch_long_names();
  }

  void flush() {
    while (committed_ < added_) commit();
  }

 private:
  static constexpr std::size_t kRingArcs = 32;
  static constexpr std::size_t kArcsPerMiss = 10;

  struct Name {
    std::uint64_t key = 0;
    Vertex likely = kNoVertex;
    std::string long_text;
  };

  struct Waiting {
    Name ends[2];
    text::Number weight;
  };

  Waiting& at(std::size_t index) { return ring_[index % kRingArcs]; }

  void prepare(Name& waiting, std::string_view name) {
    waiting.key = draft_.names.key(name);
    draft_.names.prefetch_slot(waiting.key);
    if (name.size() > NameTable::kShortName) {
      waiting.long_text = name;
      any_long_ = true;
    }
  }

  void fetch_long_names() {
    const NameTable& names = draft_.names;
    for (Name& name : at(added_ - kArcsPerMiss).ends) name.likely = names.prefetch_start(name.key);
    for (const Name& name : at(added_ - 2 * kArcsPerMiss).ends) names.prefetch_text(name.likely);
  }

  void commit() {
    const auto& [ends, weight] = at(committed_++);
    const Vertex tail = draft_.names.intern(ends[0].key, ends[0].long_text);
    draft_.arcs.add(tail, draft_.names.intern(ends[1].key, ends[1].long_text), weight);
  }

  Draft& draft_;
  std::array<Waiting, kRingArcs> ring_;
  std::size_t added_ = 0;
  std::size_t committed_ = 0;
  bool any_long_ = false;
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

// A row such as "#N/A,B,4" is passed over as a comment, but not in silence.
bool hides_an_arc(std::string_view skipped, char delimiter, const EdgeLayout& layout) {
  if (skipped.find_first_of("#%") == std::string_view::npos) return false;
  for (text::Rows rows(skipped, {delimiter}); rows.next();) {
    const bool remark = rows[0].size() < 2 || rows[0][1] == ' ';
    if (!remark && rows.size() == layout.width &&
        (!layout.weight || text::is_number(rows[*layout.weight]))) {
      return true;
    }
  }
  return false;
}

void proofread(const EdgeLayout& layout, Draft& draft) {
  const NameTable& names = draft.names;
  if (const SampleRow* row = layout.doubtful_header;
      row != nullptr &&
      (names.find((*row)[layout.ends.source]) || names.find((*row)[layout.ends.target]))) {
    throw text::error_at(row->line,
                         "this may be a header or an arc, as it names a vertex; "
                         "choose with --header or --no-header");
  }
  if (names.size() > kMaxProofreadVertices) return;
  if (const std::optional<VertexPair> alike = names.find_look_alikes()) {
    draft.notes.push_back(text::quote(names.name(alike->source)) + " and " +
                          text::quote(names.name(alike->target)) +
                          " look alike, but are different vertices");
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
  const char delimiter = table.dialect.delimiter;
  const char* read_to = table.text.data();
  bool hidden_arc = false;
  for (text::Rows rows(table.text, table.dialect); rows.next();) {
    const std::string_view skipped(read_to, rows.raw().data());
    read_to = rows.rest().data();
    hidden_arc = hidden_arc || (!skipped.empty() && hides_an_arc(skipped, delimiter, layout));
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
  if (hidden_arc ||
      hides_an_arc({read_to, table.text.data() + table.text.size()}, delimiter, layout)) {
    draft.notes.emplace_back(
        "rows that start with # or % are comments; quote such a name to keep it");
  }
  proofread(layout, draft);
  return draft;
}

}  // namespace voraz::paths
