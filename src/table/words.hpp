// Matching headings as people mean them. Case, accents, spaces and punctuation do not matter.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace voraz::table {

using Headings = std::span<const std::string_view>;

// What is compared: "From_Node" gives "fromnode", and "Distance (km)" gives "distance".
std::string key_of(std::string_view heading);

// The keys of its words: "From_Node" gives "from" and "node".
std::vector<std::string> words_of(std::string_view heading);

// The usual names of one thing.
class Words {
 public:
  // Parted by spaces, in order of preference.
  explicit Words(std::string_view list);

  [[nodiscard]] bool has(std::string_view heading) const;
  // The leftmost heading that is one of the words.
  [[nodiscard]] std::optional<std::size_t> first_in(Headings headings) const;
  // The heading that is the most preferred word, or failing all of them, that starts with it.
  [[nodiscard]] std::optional<std::size_t> best_in(Headings headings) const;

 private:
  std::vector<std::string> keys_;
};

// An exact match, or else one that differs only in case, or else one with the same words.
std::optional<std::size_t> find_heading(Headings headings, std::string_view wanted);

// The column that a user names by its heading, or by its number from 1. Throws not_found.
std::size_t choose_column(Headings headings, std::size_t width, std::string_view choice);

// "Total" and its like, in many languages.
bool is_total_name(std::string_view cell);

// 'a', 'b', 'c'
std::string list_headings(Headings headings);

}  // namespace voraz::table
