#include "text/dialect.hpp"

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "text/number.hpp"
#include "text/rows.hpp"

namespace voraz::text {
namespace {

constexpr std::size_t kSampleBytes = std::size_t{1} << 20;
constexpr std::size_t kSampleRows = 200;
constexpr std::size_t kMaxTitleRows = 20;

// On equal evidence the earlier wins: it is the less likely to be part of a name.
constexpr std::string_view kDelimiters = "\t;,|=: ";

// These part a name from its value. Elsewhere they belong to times, URLs and addresses.
bool only_pairs(char delimiter) { return delimiter == '=' || delimiter == ':'; }

// The rows from the first with a digit on, and the line before them, which may be a header.
struct Sample {
  std::string_view header;
  std::string_view body;
};

Sample take_sample(std::string_view text, std::string_view comment_marks) {
  text = text.substr(0, kSampleBytes);
  Sample sample;
  std::string_view previous;
  bool within_quotes = false;  // a row may go on over several lines
  Rows lines(text, {' ', comment_marks});
  for (std::size_t count = 0; count < kMaxTitleRows && lines.next(); ++count) {
    const std::string_view line = lines.raw();
    if (!within_quotes)
      sample = {std::exchange(previous, line), text.substr(line.data() - text.data())};
    if (line.find_first_of("0123456789") != std::string_view::npos) return sample;
    within_quotes ^= std::count(line.begin(), line.end(), '"') % 2 != 0;
  }
  return {{}, text};
}

struct Evidence {
  char delimiter = ' ';
  std::size_t rows = 0;
  std::size_t split = 0;    // rows of two fields or more
  std::size_t numeric = 0;  // those of them with a number after the first field
  bool header_agrees = false;
  bool commas_are_in_numbers = true;

  [[nodiscard]] auto rank() const {
    const bool most_split = split * 2 > rows;
    const bool most_numeric = numeric * 2 > rows;
    // Blanks also split `a, b` and titles, so their numbers must not outvote a real delimiter.
    const bool marked = most_split && delimiter != ' ';
    const bool usual = most_split && !only_pairs(delimiter);
    return std::tuple(marked && header_agrees, marked && most_numeric, usual, most_split,
                      most_split ? 0 : numeric, split > 0);
  }
};

Evidence weigh(const Sample& sample, const Dialect& dialect) {
  Evidence evidence{dialect.delimiter};
  Rows header(sample.header, dialect);
  const std::size_t header_size = header.next() ? header.size() : 0;
  for (Rows rows(sample.body, dialect); evidence.rows < kSampleRows && rows.next();) {
    if (evidence.rows++ == 0) evidence.header_agrees = header_size == rows.size();
    if (rows.size() < 2) continue;
    if (only_pairs(dialect.delimiter) && rows.size() > 2 && !rows[0].empty()) continue;
    ++evidence.split;
    const auto rest = rows.fields().subspan(1);
    if (std::any_of(rest.begin(), rest.end(), is_number)) ++evidence.numeric;
    for (const std::string_view field : rest) {
      if (field.find(',') != std::string_view::npos && !is_number(field)) {
        evidence.commas_are_in_numbers = false;
      }
    }
    if (rows[0].size() > 1 && rows[0].find(',') != std::string_view::npos && !rows.quoted(0) &&
        !is_number(rows[0])) {
      evidence.commas_are_in_numbers = false;
    }
  }
  return evidence;
}

// `symbol,weight` has one; a title such as `Letters, by frequency` has not.
bool has_tight_comma(std::string_view line) {
  const std::size_t comma = line.find(',');
  return comma != std::string_view::npos && line.substr(comma + 1, 1) != " ";
}

}  // namespace

Dialect detect_dialect(std::string_view text, std::string_view comment_marks) {
  if (const char declared = declared_delimiter(text)) return {declared, comment_marks};
  const Sample sample = take_sample(text, comment_marks);
  std::vector<Evidence> candidates;
  for (const char delimiter : kDelimiters) {
    candidates.push_back(weigh(sample, {delimiter, comment_marks}));
  }
  const Evidence& best =
      *std::max_element(candidates.begin(), candidates.end(),
                        [](const Evidence& a, const Evidence& b) { return a.rank() < b.rank(); });
  if (best.split == 0) return {' ', comment_marks};

  // `A = 0,15` and `A 0,15` split at the comma just as well, but there it is a decimal mark.
  if (best.delimiter == ',' && !has_tight_comma(sample.header)) {
    for (const Evidence& rival : candidates) {
      if (rival.delimiter != ',' && rival.numeric * 2 > rival.rows && rival.commas_are_in_numbers) {
        return {rival.delimiter, comment_marks};
      }
    }
  }
  return {best.delimiter, comment_marks};
}

}  // namespace voraz::text
