// bench_paths [--tiny] [SECTION...]
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <string_view>

#include "paths/sections.hpp"

int main(int argc, char** argv) try {
  using namespace voraz::bench;
  const std::map<std::string_view, void (*)(voraz::Vertex)> sections = {
      {"peers", race_peers},        {"hostile", race_hostile},  {"threads", race_threads},
      {"load", race_loading},       {"memory", measure_memory}, {"routes", race_routes},
      {"large", race_large_routes}, {"cores", race_cores}};
  std::vector<std::string_view> chosen(argv + 1, argv + argc);
  const bool tiny = std::erase(chosen, "--tiny") > 0;  // checks the program, and measures nothing
  if (chosen.empty())
    chosen = {"peers", "hostile", "threads", "load", "memory", "routes", "large", "cores"};
  if (!std::all_of(chosen.begin(), chosen.end(), [&](auto name) { return sections.count(name); })) {
    fmt::print(stderr,
               "Usage: bench_paths [--tiny] [peers] [hostile] [threads] [load] [memory] "
               "[routes] [large] [cores]\n");
    return 2;
  }
  for (const std::string_view name : chosen) {
    sections.at(name)(tiny ? 20 : 1);
    std::fflush(stdout);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench_paths: %s\n", error.what());
  return 1;
}
