// Each runs the query that the settings ask for, and prints its result.
#pragma once

#include "paths/settings.hpp"
#include "voraz/named_graph.hpp"

namespace voraz::cli {

// --from, --to, --nearest and --ties.
void run_search(const PathsSettings& settings, const NamedGraph& graph);

// --pairs, --all-pairs, and --sources with --targets.
void run_searches(const PathsSettings& settings, const NamedGraph& graph);

}  // namespace voraz::cli
