#include "paths/read/edge_columns.hpp"

#include <algorithm>
#include <utility>

#include "text/escape.hpp"
#include "text/input.hpp"

namespace voraz::paths {

EdgeColumns::EdgeColumns(const EdgeTable& edges, Draft& draft) : edges_(edges), draft_(draft) {
  const LoadOptions& options = draft.options;
  if (!options.edge_id.empty()) id_ = chosen(options.edge_id);
  if (!options.weight.empty()) {
    weight_ = chosen(options.weight);
    if (edges.columns[*weight_].is_end) {
      throw Error(ErrorKind::invalid_argument, "the weight's column holds the vertices");
    }
  } else if (draft.reads_weights()) {
    edges.headings.empty() ? choose_weight_by_place() : choose_weight_by_heading();
  }
  choose_costs();
  if (!costs_ && draft.direction == Direction::directed) choose_way();
  if (weight_) weights_ = numbers_of(*weight_);
  draft.weighted &= weight_.has_value();
  account_for_columns();
}

bool EdgeColumns::uses(std::size_t column) const {
  return column == weight_ || column == id_ || (way_ && column == way_column_) ||
         (costs_ && (column == costs_->forward || column == costs_->backward));
}

std::string EdgeColumns::describe(std::size_t column) const {
  return table::describe_column(edges_.headings, column,
                                edges_.of_attributes ? "attribute" : "column");
}

std::size_t EdgeColumns::chosen(const std::string& choice) const {
  if (!edges_.of_attributes)
    return table::choose_column(edges_.headings, edges_.columns.size(), choice);
  if (const auto column = table::find_heading(edges_.headings, choice)) return *column;
  throw Error(
      ErrorKind::not_found,
      "the edges have no attribute " + text::quote(choice) +
          (edges_.headings.empty() ? "" : "; they have " + table::list_headings(edges_.headings)));
}

text::NumberReader EdgeColumns::numbers_of(std::size_t column) const {
  return edges_.of_attributes ? text::NumberReader()
                              : text::NumberReader(edges_.text, edges_.dialect, column);
}

std::vector<std::size_t> EdgeColumns::weight_candidates() const {
  std::vector<std::size_t> candidates;
  for (std::size_t column = 0; column < edges_.columns.size(); ++column) {
    const auto& [profile, is_end, is_index, partial] = edges_.columns[column];
    if (is_end || is_index || column == id_ || is_label_heading(heading(column))) continue;
    if (WayColumn::recognise(heading(column), profile) && profile.filled > 0) continue;
    candidates.push_back(column);
  }
  return candidates;
}

void EdgeColumns::choose_weight_by_heading() {
  std::vector<std::string_view> others(edges_.columns.size());
  std::vector<std::string_view> numeric(others.size());
  std::vector<std::string_view> names;
  std::size_t last = 0;
  for (const std::size_t column : weight_candidates()) {
    const table::Profile& profile = edges_.columns[column].profile;
    // A key that GraphML declares and no edge uses hides nothing.
    if (profile.filled > 0 || !edges_.of_attributes) others[column] = heading(column);
    if (profile.numbers > 0) numeric[column] = heading(column);
    if (!profile.is_numeric() || heading(column).empty() ||
        hints_at_direction(heading(column), profile))
      continue;
    names.push_back(heading(column));
    last = column;
  }
  weight_ = find_weight_heading(numeric);
  if (!weight_) weight_ = find_weight_heading(others);  // to be refused with its line
  if (weight_ && names.size() <= 1) return;
  if (!weight_ && names.size() == 1 && !edges_.columns[last].partial) weight_ = last;
  if (weight_) return draft_.notes.push_back("the weights are the " + describe(*weight_));
  if (names.empty()) return;
  const std::string doubt = (names.size() > 1 ? "any of " : "") + table::list_headings(names) +
                            " may be the weight; choose " + (names.size() > 1 ? "one" : "it") +
                            " with --weight";
  if (!edges_.of_attributes) throw text::error_at(edges_.line, doubt);
  draft_.account.warn("distances count hops, but " + doubt + ", or say --unweighted");
}

void EdgeColumns::choose_weight_by_place() {
  std::vector<std::size_t> filled = weight_candidates();
  std::erase_if(filled,
                [this](std::size_t column) { return edges_.columns[column].profile.filled == 0; });
  if (filled.empty()) return;
  std::vector<std::size_t> numeric = filled;
  std::erase_if(numeric,
                [this](std::size_t column) { return edges_.columns[column].profile.numbers == 0; });
  weight_ = numeric.empty() ? filled[0] : numeric[0];
  if (numeric.empty() && edges_.columns[filled[0]].profile.filled > 1) {
    throw Error(ErrorKind::bad_input,
                describe(filled[0]) +
                    " holds no weights; count hops with --unweighted, name the ends with "
                    "--source-column and --target-column, or say --header if there is one");
  }
  if (numeric.size() > 1) {
    draft_.account.warn("the weights are taken from " + describe(numeric[0]) + ", but " +
                        describe(numeric[1]) + " holds numbers too; choose with --weight");
  }
}

void EdgeColumns::choose_costs() {
  if (edges_.headings.empty()) return;
  // Whatever the weight is, the costs still say which ways are open.
  for (const std::optional<std::size_t> forward :
       {weight_, table::find_heading(edges_.headings, "cost"),
        find_weight_heading(edges_.headings)}) {
    if (!forward || *forward >= edges_.headings.size()) continue;
    const std::optional<std::size_t> backward = find_reverse_heading(edges_.headings, *forward);
    if (!backward || backward == weight_ || edges_.columns[*backward].profile.is_text()) continue;
    costs_ = {*forward, *backward, numbers_of(*forward), numbers_of(*backward)};
    return;
  }
}

void EdgeColumns::choose_way() {
  for (std::size_t column = 0; column < edges_.columns.size() && !way_; ++column) {
    const EdgeTable::Column& candidate = edges_.columns[column];
    if (candidate.is_end || uses(column) || (edges_.of_attributes && candidate.profile.filled == 0))
      continue;
    way_ = WayColumn::recognise(heading(column), candidate.profile);
    way_column_ = column;
  }
  draft_.may_list_both_ways = way_ && way_->is_oneway();
}

void EdgeColumns::account_for_columns() {
  table::Account& account = draft_.account;
  if (weight_) {
    draft_.reading.weight = table::column_name(edges_.headings, *weight_);
    if (draft_.weighted) account.state("weights from " + describe(*weight_));
  }
  if (costs_) account.state("the way back from " + describe(costs_->backward));
  if (way_) account.state("direction from " + describe(way_column_));
  if (id_) account.state("ids from " + describe(*id_));
  const bool settled = draft_.options.undirected || costs_ || way_;
  for (std::size_t column = 0; column < edges_.columns.size(); ++column) {
    const table::Profile& profile = edges_.columns[column].profile;
    if (edges_.columns[column].is_end || uses(column)) continue;
    if (profile.filled == 0 && (heading(column).empty() || edges_.of_attributes)) continue;
    account.ignore(describe(column));
    if (settled || !hints_at_direction(heading(column), profile)) continue;
    if (draft_.direction == Direction::directed) {
      account.warn("the " + describe(column) +
                   " may give a direction, but is not used, so each edge "
                   "leads only from its source to its target; --undirected makes all two-way");
    } else if (std::ranges::any_of(profile.values,
                                   [way = WayColumn::recognise(heading(column), profile)](
                                       const std::string& value) mutable {
                                     return !way || way->read(value) != Way::both;
                                   })) {
      account.warn("the " + describe(column) +
                   " may give a direction, but is not used, as the file "
                   "says that the graph is undirected; --undirected confirms that");
    }
  }
}

EdgeWeights EdgeColumns::read_costs(Costs& costs, Cells cells, std::size_t line) {
  const auto read_cost = [line](text::NumberReader& numbers, std::string_view field) {
    const std::optional<text::Number> number = numbers.read(field, line);
    return number && number->value < 0 ? kNoArc : read_weight(numbers, field, line);
  };
  const std::string_view back = cell(cells, costs.backward);
  EdgeWeights edge = {read_cost(costs.forward_numbers, cell(cells, costs.forward)),
                      back.empty() || text::is_placeholder(back)
                          ? kNoArc
                          : read_cost(costs.backward_numbers, back)};
  if (weight_ == costs.forward) return edge;
  for (text::Number* way : {&edge.forward, &edge.backward}) {
    if (is_arc(*way)) *way = weight(cells, line);
  }
  return edge;
}

EdgeWeights EdgeColumns::read(Cells cells, std::size_t line) {
  if (id_) draft_.add_id(cell(cells, *id_));
  if (costs_) return read_costs(*costs_, cells, line);
  const std::optional<Way> stated = way_ ? way_->read(cell(cells, way_column_)) : Way::forward;
  if (!stated && !std::exchange(warned_of_way_, true) && !draft_.options.undirected) {
    draft_.account.warn(line,
                        text::quote(cell(cells, way_column_)) + " in the " + describe(way_column_) +
                            " is no known direction; such edges lead only from source to target");
  }
  const Way way = stated.value_or(Way::forward);
  if (way == Way::closed) return {kNoArc, kNoArc};
  const text::Number number = weight(cells, line);
  return {way == Way::backward ? kNoArc : number, way == Way::forward ? kNoArc : number};
}

}  // namespace voraz::paths
