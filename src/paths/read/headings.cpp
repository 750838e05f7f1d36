#include "paths/read/headings.hpp"

#include <algorithm>
#include <vector>

#include "text/number.hpp"

namespace voraz::paths {
namespace {

using table::Words;

// start_time and end_lat begin as the ends' headings do.
std::optional<std::size_t> find_end(const Words& usual, Headings headings) {
  static const Words kProperties("time date year lat lon lng long latitude longitude x y cost");
  std::vector<std::string_view> candidates(headings.begin(), headings.end());
  for (std::string_view& heading : candidates) {
    const std::vector<std::string> words = table::words_of(heading);
    if (words.size() > 1 && kProperties.has(words.back())) heading = {};
  }
  return usual.best_in(candidates);
}

}  // namespace

std::optional<std::size_t> find_source_heading(Headings headings) {
  static const Words kSources(
      "source from src tail origin start fromnodeid fromnode node1 vertex1 id1 u departure "
      "origem origen origine de desde von quelle départ partenza da van");
  static const Words kRarer(
      "sourceid sourcenode fromid startid startnode startnodeid fnode anode nodea initnode откуда");
  const std::optional<std::size_t> column = find_end(kSources, headings);
  return column ? column : kRarer.first_in(headings);
}

std::optional<std::size_t> find_target_heading(Headings headings) {
  static const Words kTargets(
      "target to dst dest destination head end tonodeid tonode node2 vertex2 id2 v arrival "
      "destino destinazione para hasta nach ziel vers arrivée arrivo naar");
  static const Words kRarer(
      "targetid targetnode endid endnode endnodeid tnode bnode nodeb termnode куда");
  if (const auto column = find_end(kTargets, headings)) return column;
  // Alone, TOID is the Ordnance Survey's id of a road.
  return table::find_heading(headings, "fromid") ? table::find_heading(headings, "toid")
                                                 : kRarer.first_in(headings);
}

std::optional<EndColumns> find_end_columns(const table::Row& row) {
  if (std::ranges::any_of(row.cells, text::is_number)) return std::nullopt;
  const std::optional<std::size_t> source = find_source_heading(row.cells);
  const std::optional<std::size_t> target = find_target_heading(row.cells);
  if (!source || !target) return std::nullopt;
  return EndColumns{*source, *target};
}

std::optional<std::size_t> find_weight_heading(Headings headings) {
  static const Words kWeights(
      "weight weights w wt peso poids gewicht cost custo costo coste coût kosten length len "
      "distance dist distância distanza distanz entfernung comprimento longueur länge miles km "
      "meters metres traveltime time duration minutes seconds tempo tiempo price value valor");
  static const Words kRarer("free_flow_time shape_length shape_leng вес");
  const std::optional<std::size_t> column = kWeights.best_in(headings);
  return column ? column : kRarer.first_in(headings);
}

std::optional<std::size_t> find_reverse_heading(Headings headings, std::size_t column) {
  const std::string key = table::key_of(headings[column]);
  if (key.empty()) return std::nullopt;
  std::string spellings = key.starts_with("cost") ? "r" + key : "";
  for (const char* mark : {"reverse", "rev", "backward", "back"}) {
    spellings.append(" ").append(mark).append(key).append(" ").append(key).append(mark);
  }
  return Words(spellings).first_in(headings);
}

bool is_label_heading(std::string_view heading) {
  static const Words kLabels(
      "id key index no row edge edgeid osmid label name type date year timestamp unnamed0");
  // These start other headings too, such as link_length.
  static const Words kWholeLabels(
      "objectid fid gid oid ogcfid rowid rownames link linkid linkno arc arcid nr unnamed");
  return kLabels.best_in({&heading, 1}) || kWholeLabels.has(heading);
}

bool are_twins(std::string_view first, std::string_view second) {
  const std::string a = table::key_of(first);
  const std::string b = table::key_of(second);
  if (a.size() < 2 || a.size() != b.size() || !b.starts_with(a.substr(0, a.size() - 1)))
    return false;
  return a.back() + 1 == b.back() &&
         std::string_view("01aix").find(a.back()) != std::string_view::npos;
}

}  // namespace voraz::paths
