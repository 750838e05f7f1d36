#pragma once

#include <optional>
#include <string>

#include "voraz/graph_file.hpp"

namespace voraz::cli {

enum class PathsStyle { table, csv, json };

struct PathsSettings {
  std::string graph;
  GraphOptions reading;
  std::optional<std::string> from;
  std::optional<std::string> to;
  std::optional<std::string> pairs;
  bool all_pairs = false;
  bool whole_paths = false;
  bool steps = false;
  PathsStyle style = PathsStyle::table;
  std::optional<std::string> dot;
  bool force = false;
  bool quiet = false;
  unsigned threads = 0;
};

void run_paths(const PathsSettings& settings);

}  // namespace voraz::cli
