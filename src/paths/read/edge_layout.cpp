#include "paths/read/edge_layout.hpp"

#include <algorithm>

#include "paths/read/way_column.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

using table::looks_numeric;
using table::Naming;
using table::profile_of;
using table::Row;
using table::RowSpan;
using table::Standing;
using table::usual_width;

bool names_a_vertex(RowSpan rows, std::string_view name, EndColumns ends = {}) {
  return std::ranges::any_of(
      rows, [&](const Row& row) { return row[ends.source] == name || row[ends.target] == name; });
}

// Headings in any words give themselves away by standing above numbers.
bool stands_above_numbers(const Row& row, RowSpan below) {
  if (below.empty() || std::ranges::any_of(row.cells, looks_numeric)) return false;
  for (std::size_t column = 2; column < row.size(); ++column) {
    if (!row[column].empty() && profile_of(below, column).is_numeric()) return true;
  }
  const auto all_numbers = [below](std::size_t column) {
    return profile_of(below, column).numbers == below.size();
  };
  return row.size() > 2 ? all_numbers(0) || all_numbers(1) : all_numbers(0) && all_numbers(1);
}

bool is_arrow(std::string_view cell) { return arrow_way(cell).has_value(); }

class Arcs final : public table::Subject {
 public:
  Arcs(const TableStart& start, const LoadOptions& options) : start_(start), options_(options) {}

  [[nodiscard]] std::string_view record_name() const override { return "an arc"; }

  [[nodiscard]] Naming names_columns(const Row& row, RowSpan below) const override {
    if (row.filled() < 2) return Naming::no;
    if (has_chosen_heading(row, below)) return Naming::sure;
    if (table::is_numbered(row)) return weigh_numbered(row, below);
    if (const std::optional<EndColumns> ends = find_end_columns(row))
      return weigh_usual(row, *ends, below);
    if (below.empty() || row.size() != usual_width(below) ||
        std::ranges::any_of(row.cells, looks_numeric))
      return Naming::no;
    if (find_source_heading(row.cells) && find_weight_heading(row.cells) &&
        profile_of(below, row.size() - 1).is_numeric())
      return Naming::sure;
    if (stands_above_numbers(row, below)) return Naming::no;
    const bool set_apart = are_twins(row[0], row[1]) && !are_twins(below[0][0], below[0][1]) &&
                           !names_a_vertex(below, row[0]) && !names_a_vertex(below, row[1]);
    return set_apart ? Naming::unlikely : Naming::no;
  }

  [[nodiscard]] Standing judge(const Row& row, RowSpan below) const override {
    if (row.filled() < 2)
      return names_a_vertex(below, row[0]) && !row[0].empty() ? Standing::unclear : Standing::title;
    if (below.empty()) return Standing::record;
    if (row.size() > usual_width(below) + 1)
      return start_.by_spaces() ? Standing::title : Standing::unclear;
    // Even a bad weight shows that its row is no header.
    if (looks_numeric(row[2]) || (text::is_number(row[0]) && text::is_number(row[1])) ||
        names_a_vertex(below, row[0]) || names_a_vertex(below, row[1])) {
      return Standing::record;
    }
    // Among rows of words, only the one just above a header may be a title.
    const Row& next = below[0];
    const bool in_run = row.size() == usual_width(below) && next.size() == row.size() &&
                        next.line == row.line + 1 && !stands_above_numbers(row, below) &&
                        names_columns(next, below.subspan(1)) != Naming::sure;
    return in_run ? Standing::record : Standing::unclear;
  }

  [[nodiscard]] bool stands_as_header(const Row& row, RowSpan below) const override {
    return row.filled() > 1 && table::spans_columns(row, below) &&
           stands_above_numbers(row, below) && !stands_above_numbers(below[0], below.subspan(1));
  }

 private:
  [[nodiscard]] bool has_chosen_heading(const Row& row, RowSpan below) const {
    if (row.size() < usual_width(below) && !table::spans_columns(row, below)) return false;
    const auto choices = {&options_.source_column, &options_.target_column, &options_.weight,
                          &options_.edge_id};
    return std::ranges::any_of(choices, [&](const std::string* choice) {
      return !text::is_digits(*choice) && table::find_heading(row.cells, *choice);
    });
  }

  // 0,1,2 is also an arc from 0 to 1. pandas writes neither spaces between cells nor comments.
  [[nodiscard]] Naming weigh_numbered(const Row& row, RowSpan below) const {
    if (row[0].empty()) return Naming::sure;
    if (below.empty() || row.size() != usual_width(below)) return Naming::no;
    if (profile_of(below, 0).numbers + profile_of(below, 1).numbers == 0) return Naming::sure;
    return start_.by_spaces() || !start_.comments.empty() ? Naming::no : Naming::unlikely;
  }

  [[nodiscard]] Naming weigh_usual(const Row& row, EndColumns ends, RowSpan below) const {
    // A title such as "Roads from Porto to Faro" has the words, but not the shape.
    if (start_.by_spaces() && row.size() > usual_width(below) + 1 && !below.empty())
      return Naming::no;
    if (find_weight_heading(row.cells) || stands_above_numbers(row, below)) return Naming::sure;
    // "u v" and "start end" are arcs if those names come again below.
    const std::string_view source = row[ends.source];
    const bool letters = source.size() == 1;
    if (names_a_vertex(below, source, ends) || names_a_vertex(below, row[ends.target], ends)) {
      return letters ? Naming::no : Naming::unlikely;
    }
    const bool short_names = !below.empty() && below[0][ends.source].size() <= 2;
    return letters && short_names ? Naming::likely : Naming::sure;
  }

  const TableStart& start_;
  const LoadOptions& options_;
};

class EndFinder {
 public:
  EndFinder(EdgeLayout& layout, bool by_spaces, Draft& draft)
      : layout_(layout),
        draft_(draft),
        headings_(layout.head.headings),
        body_(layout.head.body),
        by_spaces_(by_spaces) {}

  void choose() {
    const LoadOptions& options = draft_.options;
    const auto source = choose(options.source_column, find_source_heading(headings_));
    const auto target = choose(options.target_column, find_target_heading(headings_));
    weight_ = choose(options.weight, find_weight_heading(headings_));
    if (!options.edge_id.empty()) id_ = choose(options.edge_id, {});
    if (layout_.width > 2 && source != 0 && target != 0 && weight_ != 0)
      layout_.has_index = starts_with_index(source || target);
    layout_.ends.source = source ? *source : first_free(target);
    layout_.ends.target = target ? *target : first_free(layout_.ends.source);
    if (!source && !target && !layout_.has_index && id_ != 0) reconsider();
    if (layout_.ends.source == layout_.ends.target) {
      throw Error(ErrorKind::invalid_argument, "the source and the target are the same column");
    }
  }

 private:
  [[nodiscard]] std::string_view heading(std::size_t column) const {
    return column < headings_.size() ? headings_[column] : std::string_view();
  }

  [[nodiscard]] std::optional<std::size_t> choose(const std::string& choice,
                                                  std::optional<std::size_t> usual) const {
    return choice.empty() ? usual : table::choose_column(headings_, layout_.width, choice);
  }

  // An end without a usual name is the first column that is not spoken for.
  [[nodiscard]] std::size_t first_free(std::optional<std::size_t> other) const {
    std::size_t column = layout_.has_index ? 1 : 0;
    while (column == other || ((column == weight_ || column == id_) && layout_.width > 2)) ++column;
    return column;
  }

  // Whether the ends are more like the second and third columns than the first and second.
  [[nodiscard]] bool ends_come_later() const {
    return table::all_differ(body_, 0) && table::overlap(body_, 1, 2) &&
           !table::overlap(body_, 0, 1);
  }

  [[nodiscard]] bool starts_with_index(bool has_named_end) const {
    if (!headings_.empty() && heading(0).empty()) return true;
    if (is_label_heading(heading(0)) && layout_.width > 3) return true;
    if (has_named_end)
      return body_.size() > 1 && table::numbers_rows(body_, 0) &&
             (headings_.empty() || is_label_heading(heading(0)));
    if (weight_ == 1 || weight_ == 2) return false;
    if (are_twins(heading(1), heading(2)) && !are_twins(heading(0), heading(1))) return true;
    if (!profile_of(body_, 2).is_text()) return false;
    return ends_come_later() || (table::numbers_rows(body_, 0) && profile_of(body_, 1).is_text() &&
                                 (body_.size() > 1 || layout_.width > 3));
  }

  // The first two columns are taken for want of names. The cells may speak against that.
  void reconsider() {
    if (layout_.width < 3 || layout_.ends.source != 0 || layout_.ends.target != 1 || weight_ == 2)
      return;
    if (headings_.empty() &&
        std::ranges::all_of(body_, [](const Row& row) { return is_arrow(row[1]); })) {
      layout_.ends.target = 2;
      return;
    }
    if (headings_.empty() && layout_.width > 3 && !weight_) return check_third_column();
    if (headings_.empty() && layout_.width == 3 && profile_of(body_, 2).numbers == 0) {
      // A,5,B and 5,A,B have the weight elsewhere.
      const bool first = profile_of(body_, 0).is_numeric();
      if (first != profile_of(body_, 1).is_numeric() &&
          !WayColumn::recognise({}, profile_of(body_, 2)))
        layout_.ends = {first ? 1U : 0U, 2};
      return;
    }
    warn_of_index();
  }

  // Spaces also part the words of a name, so words in a third column are not passed over there.
  void check_third_column() {
    const table::Profile third = profile_of(body_, 2);
    if (third.numbers > 0 || third.filled == 0 || WayColumn::recognise({}, third))
      return warn_of_index();
    if (draft_.options.unweighted || (!by_spaces_ && table::overlap(body_, 0, 1))) return;
    throw text::error_at(
        body_[0].line,
        "the first three columns all hold words; choose the ends with --source-column and "
        "--target-column, or put quotes around names that hold the delimiter");
  }

  void warn_of_index() {
    const bool has_room = layout_.width > 3 || is_label_heading(heading(0));
    const bool whole = std::ranges::all_of(
        body_, [](const Row& row) { return text::is_digits(row[1]) && text::is_digits(row[2]); });
    if (has_room && whole && body_.size() > 1 && !are_twins(heading(0), heading(1)) &&
        (table::numbers_rows(body_, 0) || ends_come_later())) {
      draft_.account.warn("the arcs are read from " + table::describe_column(headings_, 0) +
                          " to " + table::describe_column(headings_, 1) +
                          ", but the first may only number the rows; if so, say --source-column 2 "
                          "--target-column 3");
    }
  }

  EdgeLayout& layout_;
  Draft& draft_;
  Headings headings_;
  RowSpan body_;
  bool by_spaces_;
  std::optional<std::size_t> weight_;
  std::optional<std::size_t> id_;
};

}  // namespace

EdgeLayout find_edge_layout(const TableStart& start, Draft& draft) {
  EdgeLayout layout;
  table::Head& head = layout.head;
  layout.counts = find_counts(start, draft);
  if (layout.counts) {
    head.body = start.rows().subspan(layout.counts->rows);
    if (head.body.back().line == layout.counts->query_line)
      head.body = head.body.first(head.body.size() - 1);
  } else {
    const table::HeadHints hints = {draft.options.header,
                                    start.comments.empty() ? nullptr : &start.comments.back()};
    head = table::find_head(start.rows(), Arcs(start, draft.options), hints, draft.account);
  }
  if (head.body.empty()) throw Error(ErrorKind::bad_input, "the file has no arcs");
  layout.width = head.headings.empty() ? usual_width(head.body) : head.headings.size();
  if (layout.width == 2 && find_weight_heading(head.headings) &&
      !find_target_heading(head.headings) && draft.options.target_column.empty()) {
    throw text::error_at(head.line, "an edge list needs a source column and a target column");
  }
  EndFinder(layout, start.by_spaces(), draft).choose();
  layout.width = std::max({layout.width, layout.ends.source + 1, layout.ends.target + 1});
  return layout;
}

}  // namespace voraz::paths
