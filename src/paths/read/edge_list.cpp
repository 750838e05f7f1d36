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

// Looking a name up misses the cache. Arcs wait here, so that many misses can overlap.
class NamedArcs {
 public:
  explicit NamedArcs(Draft& draft) : draft_(draft) {}

  void add(std::string_view tail, std::string_view head, const text::Number& weight) {
    Waiting& arc = waiting_[count_];
    prepare(arc.tail, tail);
    prepare(arc.head, head);
    // Copied whole, the weight would be loaded from two narrower stores, which stalls.
    arc.weight.value = weight.value;
    arc.weight.whole.reset();
    if (weight.whole) arc.weight.whole.emplace(*weight.whole);
    if (++count_ == waiting_.size()) flush();
  }

  void flush() {
    const std::span arcs(waiting_.data(), count_);
    fetch(arcs);
    for (const Waiting& arc : arcs) {
      const Vertex tail = intern(arc.tail);
      draft_.arcs.add(tail, intern(arc.head), arc.weight);
    }
    count_ = 0;
    long_names_.clear();
  }

 private:
  static constexpr std::size_t kBatch = 64;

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
    waiting.start = long_names_.size();
    if (name.size() > NameTable::kShortName) long_names_ += name;
    waiting.end = long_names_.size();
  }

  void fetch(std::span<const Waiting> arcs) const {
    const NameTable& names = draft_.names;
    for (const Waiting& arc : arcs) {
      __builtin_prefetch(names.slot_of(arc.tail.key));
      __builtin_prefetch(names.slot_of(arc.head.key));
    }
    if (long_names_.empty()) return;
    std::array<const std::size_t*, 2 * kBatch> starts;
    for (std::size_t i = 0; i < 2 * arcs.size(); ++i) {
      starts[i] = names.start_of((i % 2 == 0 ? arcs[i / 2].tail : arcs[i / 2].head).key);
      __builtin_prefetch(starts[i]);
    }
    for (std::size_t i = 0; i < 2 * arcs.size(); ++i) __builtin_prefetch(names.text_at(starts[i]));
  }

  Vertex intern(const Name& name) {
    return draft_.names.intern(name.key, {long_names_.data() + name.start, name.end - name.start});
  }

  Draft& draft_;
  std::array<Waiting, kBatch> waiting_;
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
