// bench_codec [SECTION... | FILE...]: the library against release 1.0, huff0, zstd and memcpy.
#include <algorithm>
#include <cstdio>
#include <string>

#include "codec/sections.hpp"

namespace voraz::bench {
namespace {

struct Section {
  const char* name;
  void (*run)();
};

constexpr Section kSections[] = {{"bytes", race_bytes},
                                 {"text", race_text},
                                 {"programs", race_programs},
                                 {"small", race_small_inputs},
                                 {"sizes", compare_sizes},
                                 {"files", race_every_file},
                                 {"levels", race_levels},
                                 {"arrays", race_arrays},
                                 {"bf16", race_bf16},
                                 {"large", race_large_buffers},
                                 {"transforms", race_transforms},
                                 {"base", race_bases}};

const Section* find_section(const std::string& name) {
  const Section* const found = std::ranges::find(kSections, name, &Section::name);
  return found != std::end(kSections) ? found : nullptr;
}

void run_section(const Section& section) {
  try {
    section.run();
  } catch (const NoData& reason) {
    std::printf("\nSkipped `%s`: %s.\n", section.name, reason.what());
  }
}

int run(const std::vector<std::string>& arguments) {
  const auto is_file = [](const std::string& path) {
    return std::filesystem::is_regular_file(path);
  };
  if (arguments.empty()) {
    for (const Section& section : kSections) run_section(section);
  } else if (std::ranges::all_of(arguments, find_section)) {
    for (const std::string& name : arguments) run_section(*find_section(name));
  } else if (std::ranges::all_of(arguments, is_file)) {
    race_starts_of({arguments.begin(), arguments.end()});
  } else {
    std::fputs("Usage: bench_codec FILE...\n       bench_codec", stderr);
    for (const Section& section : kSections) std::fprintf(stderr, " [%s]", section.name);
    std::fputs("\n", stderr);
    return 2;
  }
  return 0;
}

}  // namespace
}  // namespace voraz::bench

int main(int argc, char** argv) try {
  return voraz::bench::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench_codec: %s\n", error.what());
  return 1;
}
