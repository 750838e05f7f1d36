// What an edge's cells mean besides its two ends: a weight, a weight for the way back, a direction
// and an id. The attributes of formats such as GraphML are columns here too.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "paths/read/draft.hpp"
#include "paths/read/headings.hpp"
#include "paths/read/way_column.hpp"

namespace voraz::paths {

struct EdgeTable {
  struct Column {
    table::Profile profile;
    bool is_end = false;
    bool is_index = false;  // it only numbers the rows
    bool partial = false;   // an attribute that some edges lack
  };

  Headings headings;  // none without a header
  std::vector<Column> columns;
  std::size_t line = 0;        // of the header or first row
  bool of_attributes = false;  // so its numbers follow a specification, and need not be weights
  std::string_view text;       // else this and the dialect settle what 1,234 means
  text::Dialect dialect;
};

struct EdgeWeights {
  text::Number forward;
  text::Number backward;
};

class EdgeColumns {
 public:
  // Chooses the columns, and accounts for them all.
  EdgeColumns(const EdgeTable& edges, Draft& draft);

  [[nodiscard]] bool uses(std::size_t column) const;
  [[nodiscard]] std::optional<std::size_t> weight_column() const { return weight_; }
  // Whether weight() says all that there is to say of an edge.
  [[nodiscard]] bool is_plain() const { return !way_ && !costs_ && !id_; }

  using Cells = std::span<const std::string_view>;

  text::Number weight(Cells cells, std::size_t line) {
    return weight_ ? read_weight(weights_, cell(cells, *weight_), line) : kHop;
  }

  // Also gives the edge's id to the draft.
  EdgeWeights read(Cells cells, std::size_t line);

 private:
  // pgRouting's cost and reverse_cost, of which a negative one is no arc.
  struct Costs {
    std::size_t forward;
    std::size_t backward;
    text::NumberReader forward_numbers;
    text::NumberReader backward_numbers;
  };

  static std::string_view cell(Cells cells, std::size_t column) {
    return column < cells.size() ? cells[column] : std::string_view();
  }

  [[nodiscard]] std::string describe(std::size_t column) const;
  [[nodiscard]] std::string_view heading(std::size_t column) const {
    return cell(edges_.headings, column);
  }
  [[nodiscard]] std::size_t chosen(const std::string& choice) const;
  [[nodiscard]] text::NumberReader numbers_of(std::size_t column) const;
  [[nodiscard]] std::vector<std::size_t> weight_candidates() const;
  void choose_weight_by_heading();
  void choose_weight_by_place();
  void choose_costs();
  void choose_way();
  void account_for_columns();
  EdgeWeights read_costs(Costs& costs, Cells cells, std::size_t line);

  const EdgeTable& edges_;
  Draft& draft_;
  std::optional<std::size_t> weight_;
  std::optional<std::size_t> id_;
  std::optional<Costs> costs_;
  std::optional<WayColumn> way_;
  std::size_t way_column_ = 0;
  bool warned_of_way_ = false;
  text::NumberReader weights_;
};

}  // namespace voraz::paths
