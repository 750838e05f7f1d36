#include "table/head.hpp"

#include <algorithm>

#include "text/number.hpp"

namespace voraz::table {
namespace {

// R's write.table and a printed pandas frame number the rows, and leave that column without a cell
// in the header.
bool lacks_corner(const Row& header, RowSpan below) {
  return header.size() + 1 == usual_width(below) && numbers_rows(below, 0) &&
         (below[0].starts_quoted || (header.indented && !below.back().indented) ||
          profile_of(below, 1).is_text());
}

class HeadFinder {
 public:
  HeadFinder(RowSpan rows, const Subject& subject, Account& account)
      : rows_(rows), subject_(subject), account_(account) {}

  Head find(const HeadHints& hints) {
    told_ = hints.header.has_value();
    if (hints.header == false) return without_header();
    if (const std::optional<std::size_t> row = find_by_words()) return with_header(*row);
    if (hints.header == true && !rows_.empty()) return with_header(find_first_full_row());
    if (const Row* comment = hints.comment;
        comment != nullptr && comment->size() == usual_width(sample_of(rows_)) &&
        subject_.names_columns(*comment, sample_of(rows_)) >= Naming::likely) {
      return {{comment->cells.begin(), comment->cells.end()}, comment->line, false, rows_};
    }
    for (std::size_t row = 0; row < candidates() && judge(row) != Standing::record; ++row) {
      if (!subject_.stands_as_header(rows_[row], below(row))) continue;
      Head head = with_header(row);
      head.by_shape = true;
      return head;
    }
    return without_header();
  }

 private:
  [[nodiscard]] std::size_t candidates() const { return std::min(rows_.size(), kMaxTitleRows); }
  [[nodiscard]] RowSpan below(std::size_t row) const { return sample_of(rows_.subspan(row + 1)); }
  [[nodiscard]] Naming naming(std::size_t row) const {
    return subject_.names_columns(rows_[row], below(row));
  }
  [[nodiscard]] Standing judge(std::size_t row) const {
    return subject_.judge(rows_[row], below(row));
  }
  [[nodiscard]] bool is_full(std::size_t row) const {
    return rows_[row].filled() > 1 && spans_columns(rows_[row], below(row));
  }

  void warn_of_doubt(std::size_t row, std::string_view taken, std::string_view other) {
    if (told_) return;
    account_.warn(rows_[row].line, "this is read as " + std::string(taken) + ", but may be " +
                                       std::string(other) +
                                       "; settle it with --header or --no-header");
  }

  std::optional<std::size_t> find_by_words() {
    bool only_titles = true;
    for (std::size_t row = 0; row < candidates(); ++row) {
      const Naming words = naming(row);
      if (words == Naming::sure) {
        // A title such as "Letter frequency" has the words too.
        while (row + 1 < candidates() && is_full(row + 1) && naming(row + 1) == Naming::sure) ++row;
        return row;
      }
      if (words == Naming::likely && only_titles) {
        warn_of_doubt(row, "a header", subject_.record_name());
        return row;
      }
      if (words == Naming::unlikely && only_titles) {
        warn_of_doubt(row, subject_.record_name(), "a header");
        break;
      }
      const Standing standing = judge(row);
      if (standing == Standing::record) break;
      only_titles &= standing == Standing::title || !is_full(row);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::size_t find_first_full_row() const {
    for (std::size_t row = 0; row < candidates(); ++row) {
      if (is_full(row)) return row;
      if (rows_[row].filled() > 1 && judge(row) != Standing::title) return row;
    }
    return 0;
  }

  Head with_header(std::size_t header) {
    for (std::size_t row = 0; row < header; ++row) {
      account_.ignore_line(rows_[row].line, "a title");
      if (is_full(row) && judge(row) != Standing::title) {
        account_.warn(rows_[row].line,
                      "this is ignored as it stands above the header, but may be " +
                          std::string(subject_.record_name()) +
                          "; move it below, or say --no-header");
      }
    }
    const Row& row = rows_[header];
    Head head{{row.cells.begin(), row.cells.end()}, row.line, false, rows_.subspan(header + 1)};
    if (lacks_corner(row, below(header))) head.headings.emplace(head.headings.begin());
    return head;
  }

  Head without_header() {
    std::size_t row = 0;
    for (; row + 1 < candidates() && !(told_ && is_full(row)) && judge(row) == Standing::title;
         ++row) {
      account_.ignore_line(rows_[row].line, "a title");
    }
    return {{}, 0, false, rows_.subspan(row)};
  }

  RowSpan rows_;
  const Subject& subject_;
  Account& account_;
  bool told_ = false;
};

}  // namespace

Head find_head(RowSpan rows, const Subject& subject, const HeadHints& hints, Account& account) {
  return HeadFinder(rows, subject, account).find(hints);
}

bool spans_columns(const Row& row, RowSpan below) {
  return row.size() == usual_width(below) || lacks_corner(row, below);
}

bool is_numbered(const Row& row) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  for (std::size_t column = first; column < row.size(); ++column) {
    if (row[column] != std::to_string(column - first)) return false;
  }
  return row.size() > 1;
}

}  // namespace voraz::table
