// A square table of weights. A row holds the arcs that leave its vertex.
#include <algorithm>
#include <map>
#include <utility>

#include "paths/read/formats.hpp"
#include "paths/read/matrix_shape.hpp"
#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {
namespace {

constexpr std::size_t kMostReserved = std::size_t{1} << 22;

class MatrixReader {
 public:
  MatrixReader(const TableStart& start, Draft& draft)
      : start_(start),
        draft_(draft),
        shape_(assume_matrix_shape(start, draft.options.header)),
        top_(start.rows()[shape_.titles]),
        numbers_(start.text, start.dialect),
        row_names_(shape_.names_beside ? shape_.size : 0) {}

  void read() {
    for (const table::Row& row : start_.rows().first(shape_.titles)) {
      draft_.account.ignore_line(row.line, text::is_digits(row[0]) ? "the size" : "a title");
    }
    if (shape_.names_above) read_column_names();
    // A cell that gives an arc takes two bytes. Pages that stay unused cost no memory.
    draft_.arcs.reserve(
        std::min({shape_.size * shape_.size, start_.text.size() / 2, kMostReserved}));
    std::size_t count = 0;
    for (text::Rows rows(start_.text, start_.dialect); rows.next();) {
      if (rows.line() < top_.line + (shape_.names_above ? 1 : 0)) continue;
      read_row(rows, find_tail(rows, count++));
    }
    if (count < shape_.size) refuse_missing_row(count);
    name_vertices();
    warn_of_doubts();
  }

 private:
  void read_column_names() {
    const std::size_t corner = shape_.has_corner ? 1 : 0;
    for (std::size_t column = corner; column < top_.size(); ++column) {
      if (top_[column].empty()) {
        throw text::error_at(top_.line, "column " + std::to_string(column + 1) + " has no name");
      }
      const Vertex vertex = draft_.names.intern(top_[column]);
      if (vertex != column - corner) {
        throw text::error_at(top_.line, "the column " + text::quote(top_[column]) + " is repeated");
      }
      // A loose name that two columns share finds neither.
      if (const auto [entry, fresh] = loose_.emplace(loose_name(top_[column]), vertex); !fresh)
        entry->second = kNoVertex;
    }
  }

  Vertex find_tail(const text::Rows& rows, std::size_t index) {
    const auto refuse = [&](const std::string& cause) {
      return text::error_at(rows.line(), "the row " + text::quote(rows[0]) + cause);
    };
    if (!shape_.names_above || !shape_.names_beside) {
      if (index == shape_.size) {
        throw text::error_at(rows.line(), "the matrix has more rows than its " +
                                              table::count_of(shape_.size, "column"));
      }
      if (shape_.names_beside && draft_.names.intern(rows[0]) != index)
        throw refuse(" is repeated");
      return static_cast<Vertex>(index);
    }
    std::optional<Vertex> tail = draft_.names.find(rows[0]);
    if (!tail) {
      const auto loose = loose_.find(loose_name(rows[0]));
      if (loose == loose_.end() || loose->second == kNoVertex)
        throw refuse(" has no column; " + draft_.names.suggest(rows[0]));
      tail = loose->second;
      spelled_otherwise_ = true;
    }
    if (!row_names_[*tail].empty()) throw refuse(" is repeated");
    row_names_[*tail] = rows[0];
    return *tail;
  }

  void read_row(const text::Rows& rows, Vertex tail) {
    const std::size_t offset = shape_.names_beside ? 1 : 0;
    if (start_.by_spaces() && rows.size() < shape_.size + offset) {
      throw text::error_at(rows.line(),
                           "the row is short, and spaces cannot show which cells are "
                           "empty; write inf for no arc");
    }
    for (std::size_t column = shape_.size + offset; column < rows.size(); ++column) {
      if (!rows[column].empty())
        throw text::error_at(rows.line(), "the row has more cells than there are columns");
    }
    const auto size = static_cast<Vertex>(std::min(shape_.size, rows.size() - offset));
    has_gaps_ |= shape_.size - size > (tail >= size ? 1U : 0U);
    for (Vertex head = 0; head < size; ++head) {
      const std::string_view cell = rows[head + offset];
      if (means_no_arc(cell)) {
        has_gaps_ |= head != tail;
      } else if (head == tail) {
        if (!is_diagonal_mark(cell)) read_weight(numbers_, cell, rows.line());
      } else if (cell.back() > '9' && text::is_placeholder(cell)) {
        note_placeholder(cell, rows.line());
      } else {
        add(tail, head, cell, rows.line());
      }
    }
  }

  void add(Vertex tail, Vertex head, std::string_view cell, std::size_t line) {
    ++(head > tail ? above_diagonal_ : below_diagonal_);
    const text::Number weight = read_weight(numbers_, cell, line);
    zeros_ += weight.value == 0 ? 1 : 0;
    if (draft_.reads_weights()) return draft_.add(tail, head, weight);
    draft_.add(tail, head, kHop);
  }

  void note_placeholder(std::string_view cell, std::size_t line) {
    has_gaps_ = true;
    if (std::exchange(has_placeholders_, true)) return;
    draft_.account.warn(line,
                        text::quote(cell) + " is read as no arc; write inf or nothing to say so");
  }

  [[noreturn]] void refuse_missing_row(std::size_t count) const {
    if (!shape_.names_above || !shape_.names_beside) {
      throw Error(ErrorKind::bad_input, "the matrix has " + table::count_of(shape_.size, "column") +
                                            " but " + table::count_of(count, "row") +
                                            "; write inf in a row without arcs");
    }
    const auto missing =
        static_cast<Vertex>(std::ranges::find(row_names_, "") - row_names_.begin());
    throw text::error_at(top_.line,
                         "the column " + text::quote(draft_.names.name(missing)) + " has no row");
  }

  void name_vertices() {
    if (spelled_otherwise_) draft_.label(row_names_, "the rows", true);
    if (shape_.names_above || shape_.names_beside) return;
    draft_.names = NameTable::numbered(0, shape_.size);
    draft_.account.state("no names, so the vertices are numbered from 0");
  }

  void warn_of_doubts() {
    if (!has_gaps_) draft_.warn_of_zeros(zeros_);
    // A road atlas prints each distance once.
    const std::uint64_t half = shape_.size * (shape_.size - 1) / 2;
    if (shape_.size > 2 && above_diagonal_ + below_diagonal_ == half &&
        std::max(above_diagonal_, below_diagonal_) == half && !draft_.options.undirected) {
      draft_.account.warn(
          "only one half of the matrix is filled, so each arc leads one way; if they lead both "
          "ways, say --undirected");
    }
  }

  const TableStart& start_;
  Draft& draft_;
  const MatrixShape shape_;
  const table::Row& top_;
  text::NumberReader numbers_;
  std::map<std::string, Vertex> loose_;
  std::vector<std::string> row_names_;  // in the order of the columns
  bool spelled_otherwise_ = false;
  bool has_gaps_ = false;
  bool has_placeholders_ = false;
  std::uint64_t zeros_ = 0;
  std::uint64_t above_diagonal_ = 0;
  std::uint64_t below_diagonal_ = 0;
};

}  // namespace

bool is_weight_matrix(const TableStart& start, Draft& draft) {
  const std::optional<MatrixShape> shape = find_matrix_shape(start, draft.options.header);
  if (!shape) return false;
  const bool named = shape->names_above && shape->names_beside;
  const LoadOptions& options = draft.options;
  const bool picks_columns =
      !options.source_column.empty() || !options.target_column.empty() || !options.weight.empty();
  if (picks_columns && (!named || shape->doubtful)) return false;
  if (!shape->doubtful) return true;
  draft.account.warn(
      std::string("the table is square, and is read as ") +
      (named ? "a matrix, but may be an edge list" : "an edge list, but may be a matrix") +
      "; settle it with --format matrix or --format edges");
  return named;
}

void read_weight_matrix(const TableStart& start, Draft& draft) {
  MatrixReader(start, draft).read();
}

}  // namespace voraz::paths
