#include "code/read/markup.hpp"

#include <map>

#include "code/read/vocabulary.hpp"
#include "text/lines.hpp"
#include "text/number.hpp"

namespace voraz::code {
namespace {

constexpr std::size_t kSampleBytes = 4096;
constexpr std::string_view kBold = "**";
constexpr auto npos = std::string_view::npos;

struct Item {
  std::string_view mark;  // all numbers count as "1."
  std::string_view text;
};

// A bullet is also a symbol, but then only its value follows it.
std::optional<Item> find_item(std::string_view line) {
  std::string_view rest = text::trim(line);
  if (rest.starts_with(kBold) && rest.find(kBold, kBold.size() + 1) != npos)
    return Item{kBold, rest};
  if (rest.starts_with('`') && rest.find('`', 1) != npos && !rest.starts_with("``"))
    return Item{"`", rest};
  const std::string_view word = text::take_word(rest);
  rest = text::trim(rest);
  if (rest.empty() || weight_kind().matches(rest)) return std::nullopt;
  for (const std::string_view bullet : {"-", "*", "+", "•", "◦", "▪", "●", "·", "–"}) {
    if (word == bullet) return Item{bullet, rest};
  }
  const bool numbered = (word.ends_with('.') || word.ends_with(')')) &&
                        text::is_digits(word.substr(0, word.size() - 1));
  return numbered ? std::optional(Item{"1.", rest}) : std::nullopt;
}

// No symbol comes twice, so a mark that does is none.
std::optional<std::string_view> find_repeated_mark(std::string_view sample) {
  std::map<std::string_view, std::size_t> counts;
  for (text::Lines lines(sample); lines.next();) {
    if (const std::optional<Item> item = find_item(lines.text())) ++counts[item->mark];
  }
  const auto most =
      std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
  return most != counts.end() && most->second > 1 ? std::optional(most->first) : std::nullopt;
}

// The marks may take in the delimiter, as in "**a:** 45", so they go before the line is split.
void append_without_bold(std::string& out, std::string_view line) {
  for (std::size_t open = line.find(kBold); open != npos; open = line.find(kBold)) {
    const std::size_t inner = open + kBold.size();
    const std::size_t close = line.find(kBold, inner + 1);
    if (close == npos) break;
    out.append(line.substr(0, open)).append(line.substr(inner, close - inner));
    line.remove_prefix(close + kBold.size());
  }
  out += line;
}

}  // namespace

std::optional<std::string> strip_markup(std::string_view text) {
  const std::optional<std::string_view> mark = find_repeated_mark(text.substr(0, kSampleBytes));
  if (!mark) return std::nullopt;
  std::string plain;
  for (text::Lines lines(text); lines.next(); plain += '\n') {
    std::string_view line = lines.text();
    if (const std::optional<Item> item = find_item(line); item && item->mark == *mark) {
      line = item->text;
      if (line.ends_with(',') || line.ends_with(';')) line.remove_suffix(1);
    }
    append_without_bold(plain, line);
  }
  return plain;
}

}  // namespace voraz::code
