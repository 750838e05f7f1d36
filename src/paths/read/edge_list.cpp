// One arc per row, with named vertices.
#include <algorithm>
#include <array>

#include "paths/read/edge_columns.hpp"
#include "paths/read/edge_layout.hpp"
#include "paths/read/formats.hpp"
#include "text/escape.hpp"
#include "text/fold.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

// Files of more vertices are not typed by hand, and are not searched for slips.
constexpr std::size_t kMaxProofreadVertices = 10'000;

// Looking a name up misses the cache, and a long name does so three times in a row. Arcs wait in a
// ring while their memory is fetched step by step, so that the misses overlap with parsing.
template <class Weights>
class NamedArcs {
 public:
  explicit NamedArcs(Draft& draft) : draft_(draft) {}

  void add(std::string_view tail, std::string_view head, const Weights& weights) {
    if (added_ - committed_ == ring_.size()) commit();
    Waiting& arc = at(added_++);
    prepare(arc.ends[0], tail);
    prepare(arc.ends[1], head);
    copy(arc.weights, weights);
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
    Weights weights;
  };

  // Copied whole, a weight would be loaded from two narrower stores, which stalls.
  static void copy(text::Number& to, const text::Number& from) {
    to.value = from.value;
    to.whole.reset();
    if (from.whole) to.whole.emplace(*from.whole);
  }
  static void copy(EdgeWeights& to, const EdgeWeights& from) { to = from; }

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
    const auto& [ends, weights] = at(committed_++);
    const Vertex tail = draft_.names.intern(ends[0].key, ends[0].long_text);
    const Vertex head = draft_.names.intern(ends[1].key, ends[1].long_text);
    if constexpr (std::is_same_v<Weights, EdgeWeights>) {
      draft_.add(tail, head, weights.forward, weights.backward);
    } else {
      draft_.add(tail, head, weights);
    }
  }

  Draft& draft_;
  std::array<Waiting, kRingArcs> ring_;
  std::size_t added_ = 0;
  std::size_t committed_ = 0;
  bool any_long_ = false;
};

// SNAP writes "# Undirected graph", and KONECT "% sym", or "% bip" for two kinds of vertex.
void obey_comments(const TableStart& start, Draft& draft) {
  for (const table::Row& row : start.comments) {
    const std::string words = text::fold(std::string(row[0]) + " " + std::string(row[1]));
    if (words.starts_with("bip ")) {
      draft.account.warn(row.line,
                         "the graph is said to be bipartite, but a name in the first "
                         "column is the same vertex as that name in the second");
    }
    if (words.starts_with("undirected graph") || words.starts_with("sym ")) {
      draft.direction = Direction::undirected;
      draft.account.state("direction from the comment on line " + std::to_string(row.line));
      draft.notes.emplace_back("the graph is undirected, as its comment says");
      return;
    }
  }
}

EdgeTable describe_columns(const TableStart& start, const EdgeLayout& layout) {
  const table::Head& head = layout.head;
  EdgeTable edges{head.headings, {}, head.line, false, start.text, start.dialect};
  // A row whose last cells are empty is narrower, and may be the usual one.
  std::size_t width = layout.width;
  if (head.headings.empty() && width == 2) {
    for (const table::Row& row : head.body)
      width = std::max<std::size_t>(width, table::looks_numeric(row[2]) ? 3 : 2);
  }
  for (std::size_t column = 0; column < width; ++column) {
    edges.columns.push_back({table::profile_of(head.body, column),
                             column == layout.ends.source || column == layout.ends.target,
                             column == 0 && layout.has_index});
  }
  return edges;
}

// Enough for the whole file, if its rows are as long as those in the middle.
std::size_t estimate_rows(std::string_view text) {
  const std::string_view middle = text.substr(text.size() / 2, std::size_t{1} << 16);
  const std::size_t lines = text::line_of(middle, middle.size());
  return text.size() / std::max<std::size_t>(middle.size() / lines, 4) / 8 * 9;
}

class EdgeListReader {
 public:
  EdgeListReader(const TableStart& start, const EdgeLayout& layout, Draft& draft)
      : start_(start),
        layout_(layout),
        draft_(draft),
        edges_(describe_columns(start, layout)),
        columns_(edges_, draft) {}

  void read() {
    draft_.arcs.reserve(estimate_rows(start_.text));
    if (columns_.is_plain()) {
      read_rows(
          [this](const text::Rows& rows) { return columns_.weight(rows.fields(), rows.line()); });
    } else {
      read_rows(
          [this](const text::Rows& rows) { return columns_.read(rows.fields(), rows.line()); });
    }
    proofread();
    if (layout_.counts)
      draft_.add_isolated_vertices(layout_.counts->vertices, start_.text.size(),
                                   start_.rows()[0].line);
  }

 private:
  template <class ReadWeights>
  void read_rows(const ReadWeights& read_weights) {
    NamedArcs<std::invoke_result_t<ReadWeights, const text::Rows&>> arcs(draft_);
    const auto [source, target] = layout_.ends;
    const std::size_t first_line = layout_.head.body[0].line;
    const std::size_t query_line = layout_.counts ? layout_.counts->query_line : 0;
    const std::size_t width = draft_.options.unweighted ? SIZE_MAX : edges_.columns.size();
    const Headings headings = layout_.head.headings;
    const std::string_view source_heading = source < headings.size() ? headings[source] : "";
    const char* read_to = start_.text.data();
    for (text::Rows rows(start_.text, start_.dialect); rows.next();) {
      if (read_to != rows.raw().data()) check_comments({read_to, rows.raw().data()});
      read_to = rows.rest().data();
      if (rows.line() < first_line || rows.line() == query_line) continue;
      const std::string_view tail = rows[source];
      const std::string_view head = rows[target];
      if (tail.empty() || head.empty()) {
        throw text::error_at(rows.line(),
                             "an arc needs a source and a target, not " + text::quote(rows.raw()));
      }
      if (tail.size() == source_heading.size() && tail[0] == source_heading[0] &&
          repeats_header(rows))
        continue;
      if (rows.size() > width) refuse_extra_cells(rows);
      arcs.add(tail, head, read_weights(rows));
    }
    arcs.flush();
    check_comments({read_to, start_.text.data() + start_.text.size()});
  }

  // As where files were joined with cat. But under pandas's header 0,1,2 the same row is an arc.
  bool repeats_header(const text::Rows& rows) {
    const Headings headings = layout_.head.headings;
    if (rows.size() < headings.size() ||
        !std::ranges::equal(headings, rows.fields().first(headings.size())) ||
        text::is_number(headings.back())) {
      return false;
    }
    draft_.account.ignore_line(rows.line(), "the header again");
    return true;
  }

  void refuse_extra_cells(const text::Rows& rows) const {
    const std::size_t width = edges_.columns.size();
    const std::size_t first_line = layout_.head.body[0].line;
    for (std::size_t column = width; column < rows.size(); ++column) {
      if (rows[column].starts_with('#')) return;
      if (rows[column].empty()) continue;
      if (width == 2 && text::is_number(rows[column]) && rows.line() != first_line) {
        throw text::error_at(first_line, "the weight is missing, though line " +
                                             std::to_string(rows.line()) + " has one");
      }
      throw text::error_at(
          rows.line(), "the row has more than the file's " + std::to_string(width) +
                           " columns; put quotes around a name or number that holds the delimiter");
    }
  }

  // A row such as "#N/A,B,4" is passed over as a comment, but not in silence.
  void check_comments(std::string_view skipped) {
    if (hidden_arc_ || skipped.find_first_of("#%") == std::string_view::npos) return;
    const std::optional<std::size_t> weight = columns_.weight_column();
    for (text::Rows rows(skipped, {start_.dialect.delimiter}); rows.next() && !hidden_arc_;) {
      const bool remark = rows[0].size() < 2 || rows[0][1] == ' ';
      const bool is_header =
          skipped.data() == start_.text.data() && rows.line() == layout_.head.line;
      hidden_arc_ = !remark && !is_header && rows.size() == layout_.width &&
                    (!weight || text::is_number(rows[*weight]));
    }
    if (hidden_arc_)
      draft_.account.warn("rows that start with # or % are comments; quote such a name to keep it");
  }

  void proofread() {
    const NameTable& names = draft_.names;
    const table::Head& head = layout_.head;
    // A row taken for a header only because it has no weight was a faulty arc, if it names a
    // vertex.
    if (head.by_shape && !find_weight_heading(head.headings) &&
        (names.find(draft_.reading.source) || names.find(draft_.reading.target))) {
      throw text::error_at(head.line,
                           "this may be a header or an arc, as it names a vertex; "
                           "choose with --header or --no-header");
    }
    // A spreadsheet's last row brings in one or two new names. Short ones may be codes, as SUM is.
    for (std::size_t back = 1; back <= std::min<std::size_t>(names.size(), 2); ++back) {
      const std::string name = names.name(static_cast<Vertex>(names.size() - back));
      if (name.size() > 3 && table::is_total_name(name)) {
        draft_.account.warn(text::quote(name) +
                            " is read as a vertex, but may be a total; if so, remove its row");
      }
    }
    if (names.size() > kMaxProofreadVertices) return;
    if (const std::optional<VertexPair> alike = names.find_look_alikes()) {
      draft_.account.warn(text::quote(names.name(alike->source)) + " and " +
                          text::quote(names.name(alike->target)) +
                          " look alike, but are different vertices");
    }
  }

  const TableStart& start_;
  const EdgeLayout& layout_;
  Draft& draft_;
  const EdgeTable edges_;
  EdgeColumns columns_;
  bool hidden_arc_ = false;
};

}  // namespace

void read_edge_list(const TableStart& start, Draft& draft) {
  const EdgeLayout layout = find_edge_layout(start, draft);
  const Headings headings = layout.head.headings;
  draft.reading.source = table::column_name(headings, layout.ends.source);
  draft.reading.target = table::column_name(headings, layout.ends.target);
  draft.account.state("from " + table::describe_column(headings, layout.ends.source) + " to " +
                      table::describe_column(headings, layout.ends.target));
  if (headings.size() > 3 &&
      (draft.options.source_column.empty() || draft.options.target_column.empty())) {
    draft.notes.push_back("the arcs lead from the column " + text::quote(draft.reading.source) +
                          " to " + text::quote(draft.reading.target));
  }
  if (layout.head.by_shape && !find_weight_heading(headings)) {
    draft.notes.push_back("line " + std::to_string(layout.head.line) + " is taken as the header");
  }
  obey_comments(start, draft);
  EdgeListReader(start, layout, draft).read();
}

}  // namespace voraz::paths
