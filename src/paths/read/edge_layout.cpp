#include "paths/read/edge_layout.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "paths/read/headings.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"
#include "text/number.hpp"

namespace voraz::paths {
namespace {

using RowSpan = std::span<const SampleRow>;

// Even a bad weight shows that its row is no header.
bool looks_like_weight(std::string_view cell) {
  return text::is_number(cell) || text::is_nan(cell) ||
         text::is_infinity(cell.substr(cell.starts_with('-') ? 1 : 0));
}

bool is_numeric_column(RowSpan rows, std::size_t column) {
  std::size_t numbers = 0;
  std::size_t others = 0;
  for (const SampleRow& row : rows) {
    if (!row[column].empty()) ++(looks_like_weight(row[column]) ? numbers : others);
  }
  return numbers > 0 && numbers >= others;
}

std::size_t usual_width(RowSpan rows) {
  std::map<std::size_t, std::size_t> counts;
  for (const SampleRow& row : rows) ++counts[row.cells.size()];
  std::size_t usual = 0;
  for (const auto& [width, count] : counts) {
    if (usual == 0 || count > counts[usual]) usual = width;
  }
  return usual;
}

bool names_a_vertex(RowSpan rows, std::string_view name, EndColumns ends) {
  return std::any_of(rows.begin(), rows.end(), [&](const SampleRow& row) {
    return row[ends.source] == name || row[ends.target] == name;
  });
}

std::optional<std::size_t> column_number(std::string_view choice) {
  std::size_t number = 0;
  const char* const end = choice.data() + choice.size();
  if (std::from_chars(choice.data(), end, number).ptr != end || number == 0) return std::nullopt;
  return number - 1;
}

class LayoutFinder {
 public:
  LayoutFinder(const TableStart& table, const GraphOptions& options)
      : table_(table), options_(options), body_(table.rows) {}

  EdgeLayout find() {
    if (options_.header != false && !take_named_header()) take_other_header();
    if (header_ == nullptr) skip_titles();
    if (body_.empty()) throw Error(ErrorKind::bad_input, "the file has no arcs");
    layout_.first_line = body_.front().line;
    layout_.width = header_ != nullptr ? header_->cells.size() : usual_width(body_);
    if (layout_.width == 2 && find_weight_heading(headings()) && !find_end_columns(*header_) &&
        options_.target_column.empty()) {
      throw text::error_at(header_->line, "an edge list needs a source column and a target column");
    }
    choose_ends();
    if (!options_.unweighted) choose_weight();
    layout_.width = std::max({layout_.width, layout_.ends.source + 1, layout_.ends.target + 1,
                              layout_.weight.value_or(0) + 1});
    return std::move(layout_);
  }

 private:
  [[nodiscard]] std::size_t candidates() const {
    return std::min(body_.size(), TableStart::kMaxTitleRows);
  }

  void take_header(std::size_t row) {
    header_ = &body_[row];
    body_ = body_.subspan(row + 1);
  }

  // A row is a header if it has the headings that the caller chose, or the usual ones. But "u v"
  // and "start end" are arcs if those names come again below.
  [[nodiscard]] bool has_known_headings(const SampleRow& row, RowSpan below) const {
    for (const std::string* choice :
         {&options_.source_column, &options_.target_column, &options_.weight}) {
      if (!choice->empty() && !column_number(*choice) && row.filled() > 1 &&
          row.cells.size() >= usual_width(below) && find_heading(row.cells, *choice)) {
        return true;
      }
    }
    const std::optional<EndColumns> ends = find_end_columns(row);
    if (!ends) {
      return find_source_heading(row.cells) && find_weight_heading(row.cells) &&
             row.cells.size() == usual_width(below) &&
             is_numeric_column(below, row.cells.size() - 1) &&
             std::none_of(row.cells.begin(), row.cells.end(), looks_like_weight);
    }
    // A title such as "Roads from Porto to Faro" has the words, but not the shape.
    if (table_.dialect.delimiter == ' ' && row.cells.size() > usual_width(below) + 1) return false;
    return find_weight_heading(row.cells) || (!names_a_vertex(below, row[ends->source], *ends) &&
                                              !names_a_vertex(below, row[ends->target], *ends));
  }

  bool take_named_header() {
    for (std::size_t row = 0; row < candidates(); ++row) {
      if (has_known_headings(body_[row], body_.subspan(row + 1))) {
        take_header(row);
        return true;
      }
      if (is_arc(row)) break;
    }
    // SNAP and NumPy put the header in a comment.
    if (options_.header == true || table_.comments.empty()) return false;
    const SampleRow& comment = table_.comments.back();
    if (comment.cells.size() != usual_width(body_) || !has_known_headings(comment, body_)) {
      return false;
    }
    header_ = &comment;
    return true;
  }

  // Whether the row could be nothing but an arc, so that no header can come after it.
  [[nodiscard]] bool is_arc(std::size_t index) const {
    const SampleRow& row = body_[index];
    const RowSpan below = body_.subspan(index + 1);
    if (row.filled() < 2 || (!below.empty() && row.cells.size() > usual_width(below) + 1)) {
      return false;
    }
    if (row.cells.size() > 2 && looks_like_weight(row[2])) return true;
    return names_a_vertex(below, row[0], {}) || names_a_vertex(below, row[1], {}) ||
           (text::is_number(row[0]) && text::is_number(row[1]));
  }

  // Headings in any other words give themselves away by standing above numbers.
  void take_other_header() {
    for (std::size_t index = 0; index < candidates(); ++index) {
      const SampleRow& row = body_[index];
      const RowSpan below = body_.subspan(index + 1);
      if (row.filled() < 2) continue;
      if (options_.header == true) return take_header(index);
      if (is_arc(index) || below.empty()) return;
      if (row.cells.size() == usual_width(below) && stands_above_numbers(row, below) &&
          !stands_above_numbers(below.front(), below.subspan(1))) {
        if (!find_weight_heading(row.cells)) {
          layout_.doubtful_header = &row;
          layout_.notes.push_back("line " + std::to_string(row.line) + " is taken as the header");
        }
        return take_header(index);
      }
      if (row.cells.size() == 2 && usual_width(below) == 2) return;
    }
  }

  static bool stands_above_numbers(const SampleRow& row, RowSpan below) {
    if (std::any_of(row.cells.begin(), row.cells.end(), looks_like_weight)) return false;
    for (std::size_t column = 2; column < row.cells.size(); ++column) {
      if (!row[column].empty() && is_numeric_column(below, column)) return true;
    }
    return std::all_of(below.begin(), below.end(),
                       [](const SampleRow& arc) {
                         return text::is_number(arc[0]) && text::is_number(arc[1]);
                       }) &&
           !below.empty();
  }

  // Without a header, only a row that cannot be a faulty arc passes for a title.
  void skip_titles() {
    while (body_.size() > 1 && !is_arc(0)) {
      const SampleRow& row = body_.front();
      const bool sentence =
          table_.dialect.delimiter == ' ' && row.cells.size() > usual_width(body_.subspan(1)) + 1;
      if (!sentence && (row.filled() > 1 || names_a_vertex(body_.subspan(1), row[0], {}))) return;
      layout_.notes.push_back("line " + std::to_string(row.line) + " is taken as a title");
      body_ = body_.subspan(1);
    }
  }

  [[nodiscard]] Headings headings() const {
    return header_ != nullptr ? Headings(header_->cells) : Headings();
  }

  [[nodiscard]] std::size_t chosen_column(const std::string& choice) const {
    if (const auto column = find_heading(headings(), choice)) return *column;
    if (const auto column = column_number(choice); column && *column < layout_.width)
      return *column;
    throw Error(ErrorKind::not_found,
                "there is no column " + text::quote(choice) + "; " +
                    (header_ != nullptr ? "the columns are " + list_headings(headings())
                                        : "the file has no header, so give a number from 1 to " +
                                              std::to_string(layout_.width)));
  }

  void choose_ends() {
    const auto choose = [this](const std::string& choice, std::optional<std::size_t> usual) {
      return choice.empty() ? usual : chosen_column(choice);
    };
    const auto source = choose(options_.source_column, find_source_heading(headings()));
    const auto target = choose(options_.target_column, find_target_heading(headings()));
    const auto weight = choose(options_.weight, find_weight_heading(headings()));
    // An end without a usual name is the first column that is not spoken for, nor an index.
    const auto first_free = [&](std::optional<std::size_t> other) {
      std::size_t column = 0;
      while (column == other || (column == weight && layout_.width > 2) ||
             (column == 0 && header_ != nullptr && layout_.width > 3 &&
              ((*header_)[0].empty() || is_label_heading((*header_)[0])))) {
        ++column;
      }
      return column;
    };
    layout_.ends.source = source ? *source : first_free(target);
    layout_.ends.target = target ? *target : first_free(layout_.ends.source);
    if (layout_.ends.source == layout_.ends.target) {
      throw Error(ErrorKind::invalid_argument, "the source and the target are the same column");
    }
    if (headings().size() > 3 &&
        (options_.source_column.empty() || options_.target_column.empty())) {
      layout_.notes.push_back("the arcs lead from the column " +
                              text::quote((*header_)[layout_.ends.source]) + " to " +
                              text::quote((*header_)[layout_.ends.target]));
    }
  }

  [[nodiscard]] bool is_end(std::size_t column) const {
    return column == layout_.ends.source || column == layout_.ends.target;
  }

  void choose_weight() {
    if (!options_.weight.empty()) {
      layout_.weight = chosen_column(options_.weight);
      if (is_end(*layout_.weight)) {
        throw Error(ErrorKind::invalid_argument, "the weight's column holds the vertices");
      }
    } else if (header_ != nullptr) {
      choose_weight_by_heading();
    } else {
      std::size_t column = 0;
      while (is_end(column)) ++column;
      const auto has_cell = [column](const SampleRow& row) { return !row[column].empty(); };
      if (std::none_of(body_.begin(), body_.end(), has_cell)) return;
      layout_.weight = column;
      if (layout_.width > 3) {
        layout_.notes.push_back("the weights are column " + std::to_string(column + 1));
      }
    }
  }

  void choose_weight_by_heading() {
    std::vector<std::string> others = header_->cells;
    std::vector<std::string> numeric;
    for (std::size_t column = 0; column < others.size(); ++column) {
      if (is_end(column) || is_label_heading(others[column])) others[column].clear();
      if (others[column].empty() || !is_numeric_column(body_, column)) continue;
      numeric.push_back(others[column]);
      layout_.weight = column;
    }
    const std::optional<std::size_t> usual = find_weight_heading(others);
    if (usual) {
      layout_.weight = usual;
    } else if (numeric.size() > 1) {
      throw text::error_at(header_->line, "any of " + list_headings(numeric) +
                                              " may be the weight; choose one with --weight");
    }
    if (layout_.weight && (numeric.size() > 1 || !usual)) {
      layout_.notes.push_back("the weights are the column " + text::quote(others[*layout_.weight]));
    }
  }

  const TableStart& table_;
  const GraphOptions& options_;
  RowSpan body_;
  const SampleRow* header_ = nullptr;
  EdgeLayout layout_;
};

}  // namespace

EdgeLayout find_edge_layout(const TableStart& table, const GraphOptions& options) {
  return LayoutFinder(table, options).find();
}

}  // namespace voraz::paths
