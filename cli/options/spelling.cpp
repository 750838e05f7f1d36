#include "options/spelling.hpp"

#include <cctype>
#include <string>

namespace voraz::cli {
namespace {

constexpr std::size_t kShortestStart = 4;
// Two slips would make too many other words of a shorter one.
constexpr std::size_t kLongWord = 8;

// A slip adds, drops or changes a letter, or swaps two.
bool within_slips(std::string_view a, std::string_view b, int slips) {
  while (!a.empty() && b.starts_with(a.front())) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty()) return static_cast<int>(a.size() + b.size()) <= slips;
  if (slips-- == 0) return false;
  const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return within_slips(a.substr(1), b, slips) || within_slips(a, b.substr(1), slips) ||
         within_slips(a.substr(1), b.substr(1), slips) ||
         (swapped && within_slips(a.substr(2), b.substr(2), slips));
}

}  // namespace

bool is_nearly(std::string_view typed, std::string_view word) {
  std::string lower;
  for (const unsigned char letter : typed) lower += static_cast<char>(std::tolower(letter));
  return (lower.size() >= kShortestStart && word.starts_with(lower)) ||
         within_slips(lower, word, word.size() >= kLongWord ? 2 : 1);
}

}  // namespace voraz::cli
