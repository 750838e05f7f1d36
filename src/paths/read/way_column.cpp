#include "paths/read/way_column.hpp"

#include <algorithm>

#include "table/words.hpp"
#include "text/number.hpp"

namespace voraz::paths {
namespace {

using table::Words;

constexpr std::size_t kRememberedValues = 16;

// These mean a direction under any heading.
std::optional<Way> plain_way(std::string_view cell) {
  static const Words kForward("directed oneway unidirectional");
  static const Words kBoth("undirected mutual twoway bidirectional bothways");
  if (const std::optional<Way> way = arrow_way(cell)) return way;
  if (kForward.has(cell)) return Way::forward;
  return kBoth.has(cell) ? std::optional(Way::both) : std::nullopt;
}

std::optional<bool> to_boolean(std::string_view cell) {
  static const Words kYes("true yes t y sim sí oui ja wahr vrai verdadero verdadeiro");
  static const Words kNo("false no f n não non nein falsch faux falso");
  if (cell == "1" || cell == "1.0" || kYes.has(cell)) return true;
  if (cell == "0" || cell == "0.0" || kNo.has(cell)) return false;
  return std::nullopt;
}

bool names_a_direction(std::string_view heading) {
  static const Words kWords("dir sentido sens richtung rev back");
  const std::string key = table::key_of(heading);
  for (const char* part :
       {"directed", "direction", "oneway", "twoway", "bothway", "bidir", "reverse", "backward"}) {
    if (key.find(part) != std::string::npos) return true;
  }
  return std::ranges::any_of(table::words_of(heading),
                             [](const std::string& word) { return kWords.has(word); });
}

bool has_value(const table::Profile& profile, std::string_view value) {
  return std::ranges::find(profile.values, value) != profile.values.end();
}

}  // namespace

std::optional<Way> arrow_way(std::string_view cell) {
  if (cell == "->" || cell == "-->" || cell == "=>" || cell == "→") return Way::forward;
  if (cell == "<-" || cell == "←") return Way::backward;
  return cell == "<->" || cell == "↔" ? std::optional(Way::both) : std::nullopt;
}

WayColumn::WayColumn(Question question, const table::Profile& profile)
    : question_(question),
      has_b_(has_value(profile, "B")),
      has_ft_(has_value(profile, "FT") || has_value(profile, "TF")) {}

std::optional<WayColumn> WayColumn::recognise(std::string_view heading,
                                              const table::Profile& profile) {
  static const Words kDirected("directed isdirected");
  static const Words kOneWay("oneway isoneway");
  static const Words kTwoWay(
      "undirected isundirected bidirectional isbidirectional twoway istwoway bothways");
  const Question question = kDirected.has(heading) ? Question::directed
                            : kOneWay.has(heading) ? Question::one_way
                            : kTwoWay.has(heading) ? Question::two_way
                                                   : Question::none;
  WayColumn column(question, profile);
  const auto is_known = [&](const std::string& value) {
    return column.interpret(value).has_value();
  };
  if (question == Question::none) {
    const bool understood = names_a_direction(heading)
                                ? std::ranges::all_of(profile.values, is_known)
                                : std::ranges::all_of(profile.values, [](const std::string& value) {
                                    return plain_way(value).has_value();
                                  });
    return understood && !profile.varied && profile.filled > 0 ? std::optional(column)
                                                               : std::nullopt;
  }
  // Without a B, nothing tells whether F is "false" or "forward".
  const bool f_or_t = has_value(profile, "F") || has_value(profile, "T");
  if (question == Question::one_way && f_or_t && !column.has_b_) return std::nullopt;
  if (profile.filled > 0 && std::ranges::none_of(profile.values, is_known)) return std::nullopt;
  return column;
}

std::optional<Way> WayColumn::interpret(std::string_view cell) const {
  static const Words kForward("forward forwards ft");
  static const Words kBackward("backward backwards reverse tf");
  static const Words kBoth("both reversible alternating");
  if (kForward.has(cell)) return Way::forward;
  if (kBackward.has(cell)) return Way::backward;
  if (kBoth.has(cell)) return Way::both;
  if (const std::optional<Way> way = plain_way(cell)) return way;
  // An untagged street is two-way.
  if (cell.empty() || text::is_placeholder(cell))
    return is_oneway() || has_ft_ ? Way::both : Way::forward;
  if (has_ft_ && cell == "N") return Way::closed;
  if (has_b_ && cell == "B") return Way::both;
  if (has_b_ && (cell == "F" || cell == "T")) return cell == "F" ? Way::forward : Way::backward;
  if (is_oneway() && (cell == "-1" || cell == "-1.0")) return Way::backward;
  const std::optional<bool> yes = to_boolean(cell);
  if (!yes || question_ == Question::none) return std::nullopt;
  return *yes == (question_ == Question::two_way) ? Way::both : Way::forward;
}

std::optional<Way> WayColumn::read(std::string_view cell) {
  for (const auto& [value, way] : seen_) {
    if (value == cell) return way;
  }
  const std::optional<Way> way = interpret(cell);
  if (seen_.size() < kRememberedValues) seen_.emplace_back(cell, way);
  return way;
}

bool hints_at_direction(std::string_view heading, const table::Profile& profile) {
  if (profile.filled == 0) return false;
  // GMNS's dir_flag and its like are 1 for an arc that leads as it is written.
  if (table::key_of(heading).starts_with("dir") && profile.values == std::vector<std::string>{"1"})
    return false;
  return names_a_direction(heading) ||
         (!profile.varied && std::ranges::any_of(profile.values, [](const std::string& value) {
           return plain_way(value) == Way::both;
         }));
}

}  // namespace voraz::paths
