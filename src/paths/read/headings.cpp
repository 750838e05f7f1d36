#include "paths/read/headings.hpp"

#include <algorithm>
#include <vector>

#include "text/encoding.hpp"
#include "text/escape.hpp"

namespace voraz::paths {
namespace {

// In order of preference, and as key_of() spells them.
constexpr std::string_view kSources =
    "source from src tail origin start fromnodeid fromnode node1 vertex1 id1 u departure "
    "origem origen origine de desde von quelle depart partenza da van";
constexpr std::string_view kTargets =
    "target to dst dest destination head end tonodeid tonode node2 vertex2 id2 v arrival "
    "destino destinazione para hasta nach ziel vers arrivee arrivo naar";
constexpr std::string_view kWeights =
    "weight weights w wt peso poids gewicht cost custo costo coste cout kosten length len "
    "distance dist distancia distanza distanz entfernung comprimento longueur lange miles km "
    "meters metres traveltime time duration minutes seconds tempo tiempo price value valor";
constexpr std::string_view kLabels =
    "id key index no row edge edgeid osmid label name type date year timestamp unnamed0";

bool is_combining_accent(char32_t point) { return point >= 0x300 && point < 0x370; }

// "From_Node" gives "fromnode". With `first_word`, "Distance (km)" gives "distance".
std::string key_of(std::string_view heading, bool first_word) {
  std::string key;
  for (const char c : fold_case(heading)) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0) {
      key += c;
    } else if (first_word && !key.empty()) {
      break;
    }
  }
  return key;
}

std::optional<std::size_t> find_usual(Headings headings, std::string_view usual) {
  for (const bool first_word : {false, true}) {
    std::vector<std::string> keys;
    for (const std::string& heading : headings) keys.push_back(key_of(heading, first_word));
    for (std::string_view rest = usual; !rest.empty();) {
      const std::string_view word = rest.substr(0, rest.find(' '));
      rest.remove_prefix(std::min(word.size() + 1, rest.size()));
      const auto match = std::find(keys.begin(), keys.end(), word);
      if (match != keys.end()) return match - keys.begin();
    }
  }
  return std::nullopt;
}

}  // namespace

std::string fold_case(std::string_view text) {
  // For U+00C0 to U+00DF, and their lower-case forms 32 further on.
  constexpr std::string_view kPlain = "aaaaaaaceeeeiiiidnooooo*ouuuuyts";
  std::string folded;
  while (!text.empty()) {
    const auto [point, size, valid] = text::first_character(text);
    const char32_t narrow = point >= 0xFF01 && point <= 0xFF5E ? point - 0xFEE0 : point;
    if (narrow < 0x80) {
      folded += static_cast<char>(narrow >= 'A' && narrow <= 'Z' ? narrow + 32 : narrow);
    } else if (point == 0xA0) {
      folded += ' ';
    } else if (point >= 0xC0 && point <= 0xFF) {
      folded += kPlain[point & 31];
    } else if (!is_combining_accent(point)) {
      folded += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return folded;
}

std::optional<std::size_t> find_source_heading(Headings headings) {
  return find_usual(headings, kSources);
}

std::optional<std::size_t> find_target_heading(Headings headings) {
  return find_usual(headings, kTargets);
}

std::optional<std::size_t> find_weight_heading(Headings headings) {
  return find_usual(headings, kWeights);
}

std::optional<std::size_t> find_heading(Headings headings, std::string_view wanted) {
  auto match = std::find(headings.begin(), headings.end(), wanted);
  if (match == headings.end()) {
    match = std::find_if(headings.begin(), headings.end(), [&](const std::string& heading) {
      return fold_case(heading) == fold_case(wanted);
    });
  }
  if (match == headings.end()) return std::nullopt;
  return match - headings.begin();
}

bool is_label_heading(std::string_view heading) {
  const std::string headings[] = {std::string(heading)};
  return find_usual(headings, kLabels).has_value();
}

std::string list_headings(Headings headings) {
  constexpr std::size_t kShown = 20;
  std::string list;
  for (const std::string& heading : headings.first(std::min(headings.size(), kShown))) {
    list += (list.empty() ? "" : ", ") + text::quote(heading);
  }
  return headings.size() > kShown ? list + ", …" : list;
}

}  // namespace voraz::paths
