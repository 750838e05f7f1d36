#include "table/words.hpp"

#include <algorithm>

#include "text/escape.hpp"
#include "text/fold.hpp"
#include "text/lines.hpp"
#include "text/number.hpp"
#include "voraz/error.hpp"

namespace voraz::table {
namespace {

// No usual name comes near this, and cells can be huge.
constexpr std::size_t kLongestHeading = 200;

std::string join(const std::vector<std::string>& words) {
  std::string joined;
  for (const std::string& word : words) joined += word;
  return joined;
}

}  // namespace

std::vector<std::string> words_of(std::string_view heading) {
  std::vector<std::string> words;
  bool within_word = false;
  for (const char c : text::fold(heading.substr(0, kLongestHeading))) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0;
    if (is_letter && !within_word) words.emplace_back();
    if (is_letter) words.back() += c;
    within_word = is_letter;
  }
  return words;
}

std::string key_of(std::string_view heading) {
  heading = heading.substr(0, kLongestHeading);
  return join(words_of(heading.substr(0, heading.find_first_of("([:", 1))));
}

Words::Words(std::string_view list) {
  while (!list.empty()) keys_.push_back(key_of(text::take_word(list)));
}

bool Words::has(std::string_view heading) const {
  return std::ranges::find(keys_, key_of(heading)) != keys_.end();
}

std::optional<std::size_t> Words::first_in(Headings headings) const {
  for (std::size_t column = 0; column < headings.size(); ++column) {
    if (has(headings[column])) return column;
  }
  return std::nullopt;
}

std::optional<std::size_t> Words::best_in(Headings headings) const {
  std::vector<std::string> wholes;
  std::vector<std::string> starts;
  for (const std::string_view heading : headings) {
    const std::vector<std::string> words = words_of(heading);
    wholes.push_back(join(words));
    starts.push_back(words.empty() ? "" : words[0]);
  }
  for (const std::vector<std::string>* keys : {&wholes, &starts}) {
    for (const std::string& key : keys_) {
      const auto match = std::ranges::find(*keys, key);
      if (match != keys->end()) return match - keys->begin();
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> find_heading(Headings headings, std::string_view wanted) {
  using Spelling = std::string (*)(std::string_view);
  const Spelling exact = [](std::string_view heading) { return std::string(heading); };
  const Spelling letters = [](std::string_view heading) { return join(words_of(heading)); };
  for (const Spelling spell : {exact, Spelling{text::fold}, letters}) {
    const std::string spelled = spell(wanted);
    const auto match = std::ranges::find(headings, spelled, spell);
    if (match != headings.end() && !spelled.empty()) return match - headings.begin();
  }
  return std::nullopt;
}

std::size_t choose_column(Headings headings, std::size_t width, std::string_view choice) {
  if (const auto column = find_heading(headings, choice)) return *column;
  const std::uint64_t number = text::parse_digits(choice).value_or(0);
  if (number >= 1 && number <= width) return number - 1;
  throw Error(ErrorKind::not_found,
              "there is no column " + text::quote(choice) + "; " +
                  (headings.empty() ? "the file has no header, so give a number from 1 to " +
                                          std::to_string(width)
                                    : "the columns are " + list_headings(headings)));
}

std::string list_headings(Headings headings) {
  constexpr std::size_t kShown = 20;
  std::string list;
  for (const std::string_view heading : headings.first(std::min(headings.size(), kShown))) {
    list += (list.empty() ? "" : ", ") + text::quote(heading);
  }
  return headings.size() > kShown ? list + ", …" : list;
}

bool is_total_name(std::string_view cell) {
  static const Words kWords(
      "total totals grand-total sum overall suma soma somatório total-geral total-general summe "
      "gesamt insgesamt gesamtergebnis somme totaux totale somma totaal som summa totalt i-alt "
      "yhteensä razem ogółem celkem součet spolu összesen toplam ukupno jumlah tổng σύνολο σ "
      "итого всего сумма разом усього общо 合计 总计 总和 合計 總計 計 합계 총계 المجموع कुल รวม");
  return kWords.has(cell) || cell == "∑";
}

}  // namespace voraz::table
