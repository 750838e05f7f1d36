// Rows for people and for programs. For single CSV fields and DOT strings, and for making a name
// visible, see voraz/text.hpp.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace voraz::cli {

enum class Align { left, right };

struct Column {
  std::string heading;
  Align align = Align::left;
};

// Columns aligned by display width. Cells and headings are printed as given, so pass users' text
// through visible() first.
class Table {
 public:
  explicit Table(std::vector<Column> columns);

  // One cell for each column; missing ones are empty.
  void add_row(std::vector<std::string> cells);

  // The heading line, unless every heading is empty, and then the rows.
  [[nodiscard]] std::string to_string() const;

 private:
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

// Appends the fields, each by append_csv_field, and a line feed.
void append_csv_row(std::string& out, std::initializer_list<std::string_view> fields);

}  // namespace voraz::cli
