// The rule of every reader: each row and column of a file is used, or else accounted for here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "table/words.hpp"

namespace voraz::table {

class Account {
 public:
  // How the file was read, as a phrase of the summary.
  void state(std::string fact) { facts_.push_back(std::move(fact)); }

  void ignore(std::string what) { others_.push_back(std::move(what)); }
  // Lines are listed together by their reason, such as "a title".
  void ignore_line(std::size_t line, std::string_view reason);

  // The file has another fair reading, or may hold a slip. The text says how to settle it.
  void warn(std::string warning);
  void warn(std::size_t line, const std::string& warning);

  [[nodiscard]] std::vector<std::string> ignored_lines() const;
  [[nodiscard]] std::vector<std::string> ignored() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  // One line: the opening, the facts, and what was ignored.
  [[nodiscard]] std::string summary(std::string opening) const;

 private:
  struct IgnoredLines {
    std::string reason;
    std::vector<std::size_t> first_few;
    std::size_t count = 0;
  };

  std::vector<std::string> facts_;
  std::vector<IgnoredLines> lines_;
  std::vector<std::string> others_;
  std::vector<std::string> warnings_;
};

// The heading, or "column 3" for a column that has none.
std::string column_name(Headings headings, std::size_t column);

// For a message: "column 'km'" or "column 3".
std::string describe_column(Headings headings, std::size_t column,
                            std::string_view noun = "column");

// "1 vertex", "2 vertices". The plural is by default made with an s.
std::string count_of(std::uint64_t count, std::string_view one, std::string_view several = {});

}  // namespace voraz::table
