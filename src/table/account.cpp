#include "table/account.hpp"

#include <algorithm>

#include "text/escape.hpp"

namespace voraz::table {
namespace {

constexpr std::size_t kListedLines = 5;
constexpr std::size_t kListedInSummary = 12;
constexpr std::size_t kMaxWarnings = 20;

}  // namespace

void Account::ignore_line(std::size_t line, std::string_view reason) {
  auto group = std::ranges::find(lines_, reason, &IgnoredLines::reason);
  if (group == lines_.end()) group = lines_.insert(group, {std::string(reason), {}, 0});
  if (group->count++ < kListedLines) group->first_few.push_back(line);
}

void Account::warn(std::string warning) {
  if (warnings_.size() < kMaxWarnings) warnings_.push_back(std::move(warning));
}

void Account::warn(std::size_t line, const std::string& warning) {
  warn("line " + std::to_string(line) + ": " + warning);
}

std::vector<std::string> Account::ignored_lines() const {
  std::vector<std::string> list;
  for (const auto& [reason, first_few, count] : lines_) {
    std::string text = count == 1 ? "line" : "lines";
    for (const std::size_t& line : first_few) {
      text.append(&line == first_few.data() ? " " : ", ").append(std::to_string(line));
    }
    if (count > kListedLines) text += " and " + std::to_string(count - kListedLines) + " more";
    list.push_back(text.append(" (").append(reason).append(")"));
  }
  return list;
}

std::vector<std::string> Account::ignored() const {
  std::vector<std::string> list = ignored_lines();
  list.insert(list.end(), others_.begin(), others_.end());
  return list;
}

std::string Account::summary(std::string opening) const {
  for (const std::string& fact : facts_) opening.append("; ").append(fact);
  const std::vector<std::string> list = ignored();
  for (std::size_t i = 0; i < std::min(list.size(), kListedInSummary); ++i) {
    opening.append(i == 0 ? "; ignored " : ", ").append(list[i]);
  }
  if (list.size() > kListedInSummary) {
    opening += " and " + std::to_string(list.size() - kListedInSummary) + " more";
  }
  return opening;
}

std::string column_name(Headings headings, std::size_t column) {
  if (column < headings.size() && !headings[column].empty()) return std::string(headings[column]);
  return "column " + std::to_string(column + 1);
}

std::string describe_column(Headings headings, std::size_t column, std::string_view noun) {
  if (column >= headings.size() || headings[column].empty()) return column_name(headings, column);
  return std::string(noun) + ' ' + text::quote(headings[column]);
}

std::string count_of(std::uint64_t count, std::string_view one, std::string_view several) {
  std::string text = std::to_string(count) + ' ';
  if (count == 1) return text.append(one);
  return several.empty() ? text.append(one).append("s") : text.append(several);
}

}  // namespace voraz::table
