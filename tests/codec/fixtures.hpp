// Frames that a release wrote, and that every later one must read. Never replace or remove one.
#pragma once

#include <string>
#include <vector>

#include "codec/samples.hpp"
#include "support/data.hpp"
#include "voraz/base.hpp"
#include "voraz/compress.hpp"

namespace voraz::test {

struct Fixture {
  std::string name;
  Data restored;
  Data base = {};
  Element element = {};

  [[nodiscard]] std::filesystem::path path(const std::string& suffix = ".vrz") const {
    return std::filesystem::path(VORAZ_SOURCE_DIR) / "tests/codec/fixtures" / (name + suffix);
  }
  [[nodiscard]] Data load(const std::string& suffix = ".vrz") const {
    return to_data(read_file(path(suffix)));
  }
  [[nodiscard]] Base open_base() const { return Base(bytes(base)); }
};

inline constexpr std::size_t kFixturePadding = 4000;

// Those named "whimsical-SEED" come from encode_whimsically, and the others from compress. In
// version 2 the seed is also the kind of the outermost runs, plus a multiple of 100.
inline std::vector<Fixture> frame_fixtures() {
  std::vector<Fixture> fixtures = {
      {"v1-empty", {}},
      {"v1-stored", sample("noise", 100)},
      {"v1-constant-two-blocks", Data(512 << 10, 'z')},
      {"v1-streams", sample("text", 1001)},
      {"v1-lanes", sample("steep", 8301)},
      {"v1-sparse", sample("sparse", 4001)},
      {"v1-planes-peeled", sample("bf16", 4200)},
  };
  for (const int seed : {3, 7, 11, 20, 28, 42}) {
    fixtures.push_back(
        {"v1-whimsical-" + std::to_string(seed), Data(1500) + sample("text", 1200, seed)});
  }
  const Data weights = sample("bf16", 3000);
  fixtures.insert(fixtures.end(), {{"v2-empty", {}},
                                   {"v2-constant-two-blocks", Data(512 << 10, 'z')},
                                   {"v2-flat", sample("fasta", 8301)},
                                   {"v2-predicted", sample("rgb", 1500), {}, {ElementType::bytes}},
                                   {"v2-based", nudged(weights, 2, 20), weights}});
  for (const auto& [seed, shape] : {std::pair(9, "few"),
                                    {10, "dna"},
                                    {11, "bf16"},
                                    {111, "f32"},
                                    {311, "bf16"},
                                    {12, "bf16_pruned"},
                                    {13, "stereo"},
                                    {15, "steep"},
                                    {115, "two"}}) {
    fixtures.push_back({"v2-whimsical-" + std::to_string(seed),
                        Data(kFixturePadding) + sample(shape, seed % 100 == 11 ? 2100 : 900)});
  }
  return fixtures;
}

// Each is a ".block" that was coded with the ".table" beside it.
inline std::vector<Fixture> bare_fixtures() {
  return {{"v1-shared-streams", sample("text", 900)}, {"v1-shared-lanes", sample("text", 8301)}};
}

}  // namespace voraz::test
