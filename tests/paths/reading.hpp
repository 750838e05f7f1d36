// A graph file's outcome as one line of text, so that tests can be tables.
#pragma once

#include <gtest/gtest.h>

#include <set>
#include <sstream>

#include "voraz/graph_file.hpp"

namespace voraz::test {

// "A>B=1 B>C=2" in alphabetical order, then "! " and each warning. Or else the refusal.
inline std::string outcome(const std::string& text, const LoadOptions& options = {}) {
  try {
    const LoadedGraph file = load_graph(text, options);
    std::multiset<std::string> arcs;
    std::visit(
        [&](const auto& graph) {
          for (const auto& [tail, head, weight] : graph.arcs()) {
            std::ostringstream arc;
            arc << file.names.name(tail) << '>' << file.names.name(head) << '=' << weight;
            arcs.insert(arc.str());
          }
        },
        file.graph);
    std::string line;
    for (const std::string& arc : arcs) line.append(line.empty() ? "" : " ").append(arc);
    for (const std::string& warning : file.reading.warnings) line.append(" ! ").append(warning);
    return line;
  } catch (const Error& error) {
    return error.what();
  }
}

// Each text gives these arcs, and no warning.
inline void expect_arcs(std::string_view arcs, std::initializer_list<std::string_view> texts,
                        const LoadOptions& options = {}) {
  for (const std::string_view text : texts)
    EXPECT_EQ(outcome(std::string(text), options), arcs) << text;
}

struct Expected {
  std::string_view text;
  std::string_view start;
  std::string_view later = {};
};

inline void expect_outcomes(std::initializer_list<Expected> cases,
                            const LoadOptions& options = {}) {
  for (const auto& [text, start, later] : cases) {
    const std::string found = outcome(std::string(text), options);
    EXPECT_TRUE(found.starts_with(start) && found.find(later, start.size()) != std::string::npos)
        << text << "\ngave: " << found;
  }
}

}  // namespace voraz::test
