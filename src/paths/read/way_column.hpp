// A column that states each edge's direction, such as Gephi's Type, GMNS's directed or
// OpenStreetMap's oneway.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "table/sheet.hpp"

namespace voraz::paths {

enum class Way { forward, backward, both, closed };

// For ->, <- and <->, as they stand between two names.
std::optional<Way> arrow_way(std::string_view cell);

class WayColumn {
 public:
  // Empty unless the heading and the values together leave no doubt what they mean.
  static std::optional<WayColumn> recognise(std::string_view heading,
                                            const table::Profile& profile);

  // Empty for a value that is not understood.
  std::optional<Way> read(std::string_view cell);

  [[nodiscard]] bool is_oneway() const { return question_ == Question::one_way; }

 private:
  // What a "yes" in the column answers.
  enum class Question { none, directed, one_way, two_way };

  WayColumn(Question question, const table::Profile& profile);
  [[nodiscard]] std::optional<Way> interpret(std::string_view cell) const;

  Question question_;
  bool has_b_ = false;   // F, T and B are forward, backward and both, as in Geofabrik's files
  bool has_ft_ = false;  // FT, TF and N are forward, backward and closed, as in ArcGIS
  std::vector<std::pair<std::string, std::optional<Way>>> seen_;
};

// Whether a column that is not understood may be about direction.
bool hints_at_direction(std::string_view heading, const table::Profile& profile);

}  // namespace voraz::paths
