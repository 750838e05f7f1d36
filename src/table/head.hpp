// Parts a table into titles, a header and records. Every table goes through here, whatever its
// records are: a Subject knows only how to tell one.
//
// Skipping a record as if it were a title would give a wrong answer in silence. So every row that
// is skipped goes into the account, and one that has the shape of a record gets a warning.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "table/account.hpp"
#include "table/sheet.hpp"

namespace voraz::table {

inline constexpr std::size_t kMaxTitleRows = 40;

// Whether a row's words make it a header. The middle two are taken with a warning.
enum class Naming { no, unlikely, likely, sure };

enum class Standing {
  title,    // it cannot be a record
  unclear,  // it may be a faulty one, so it is skipped only above a header
  record    // no header comes after it
};

// `below` is a sample of the rows that follow.
class Subject {
 public:
  // "an arc"
  [[nodiscard]] virtual std::string_view record_name() const = 0;
  [[nodiscard]] virtual Naming names_columns(const Row& row, RowSpan below) const = 0;
  [[nodiscard]] virtual Standing judge(const Row& row, RowSpan below) const = 0;
  // Whether the row is a header in unknown words, as shown by what stands below it.
  [[nodiscard]] virtual bool stands_as_header(const Row& /*row*/, RowSpan /*below*/) const {
    return false;
  }

 protected:
  ~Subject() = default;
};

struct Head {
  std::vector<std::string_view> headings;  // none without a header
  std::size_t line = 0;                    // of the header
  bool by_shape = false;                   // its words are unknown
  RowSpan body;
};

struct HeadHints {
  std::optional<bool> header;    // what the user says
  const Row* comment = nullptr;  // the last one above the rows, where SNAP and NumPy put a header
};

Head find_head(RowSpan rows, const Subject& subject, const HeadHints& hints, Account& account);

// Whether the row has a cell for each column below, but perhaps for R's row names.
bool spans_columns(const Row& row, RowSpan below);

// 0, 1, 2, as pandas heads columns that have no names. Its index has an empty cell before them.
bool is_numbered(const Row& row);

}  // namespace voraz::table
