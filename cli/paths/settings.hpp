#pragma once

#include <optional>
#include <string>

#include "voraz/graph_file.hpp"

namespace voraz::cli {

enum class PathsStyle { table, csv, json };

// --within, for each kind of weight.
struct DistanceLimit {
  double real = 0;
  std::uint64_t whole = 0;
};

struct PathsSettings {
  std::string graph;
  LoadOptions reading;
  std::optional<std::string> from;
  std::optional<std::string> to;
  std::optional<std::string> pairs;
  bool all_pairs = false;
  std::optional<std::string> nearest;
  bool reverse = false;
  std::optional<std::string> sources;
  std::optional<std::string> targets;
  unsigned ties = 0;  // none unless asked for
  std::optional<DistanceLimit> limit;
  std::optional<std::string> prepare;
  bool whole_paths = false;
  bool steps = false;
  PathsStyle style = PathsStyle::table;
  std::optional<std::string> dot;
  bool force = false;
  bool quiet = false;
  unsigned threads = 0;

  [[nodiscard]] bool is_batch() const { return pairs || all_pairs || sources; }

  template <class Weight>
  [[nodiscard]] Within<Weight> within() const {
    if (!limit) return std::nullopt;
    if constexpr (std::is_floating_point_v<Weight>) {
      return limit->real;
    } else {
      return limit->whole;
    }
  }
};

// The name that --format gives it.
std::string_view format_flag(GraphFormat format);

}  // namespace voraz::cli
