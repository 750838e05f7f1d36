// Every decoder takes any legal payload of version 2, and all judge damage to one alike.
#include "codec/whimsical_encoder.hpp"
#include "runs/agreement.hpp"

namespace voraz::test {
namespace {

struct Trial {
  Trial(RunKind outermost, const char* shape, std::size_t size, std::uint64_t seed)
      : coding{.version = 2, .base = {sample("noise", size + 77), sample(shape, size)}},
        whims{seed, 2, coding.base, outermost,
              std::min(5 * size + 1500, entropy::kMaxBlockSize - size)},
        data(seed % 2 == 0 ? Data(whims.padding) + sample(shape, size, seed)
                           : sample(shape, size, seed) + Data(whims.padding)),
        payload(encode_whimsically(kernels::choose("scalar"), data, whims)) {}

  // Returns whether the payload has the kind of run that was asked for.
  [[nodiscard]] bool check() const {
    SCOPED_TRACE(whims.seed);
    for (const kernels::Kernels* set : usable_sets()) {
      EXPECT_TRUE(encode_whimsically(*set, data, whims) == payload) << set->name;
    }
    const Verdict verdict = verdict_on(payload, data.size(), coding);
    EXPECT_TRUE(verdict.restored == data);
    return verdict.has(whims.outermost.value_or(RunKind::constant));
  }

  Coding coding;
  Whims whims;
  Data data;
  Data payload;
};

struct Subject {
  const char* name;
  RunKind kind;
  std::array<const char*, 5> shapes;  // that suit it, more or less

  [[nodiscard]] Trial trial(std::size_t size, std::uint64_t seed) const {
    return {kind, shapes[seed % shapes.size()], size, seed};
  }
};

void PrintTo(const Subject& subject, std::ostream* out) { *out << subject.name; }

using Whimsical = testing::TestWithParam<Subject>;

TEST_P(Whimsical, SmallRunsDecode) {
  std::size_t met = 0;
  for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    met += GetParam().trial(seed < 40 ? 1 + 3 * seed : seed * 131 % 2600 + 1, seed).check() ? 1 : 0;
  }
  EXPECT_GT(met, 90);
}

// The library works on 16 KiB, or on 4,096 floats, at a time.
TEST_P(Whimsical, RunsOfSeveralTilesDecode) {
  std::size_t met = 0;
  std::uint64_t seed = 1000;
  for (const std::size_t size : {16380, 16384, 16388, 17001, 20000, 32768, 33412, 50004}) {
    met += GetParam().trial(size, ++seed).check() ? 1 : 0;
  }
  EXPECT_GT(met, 5);
}

TEST_P(Whimsical, DamageIsJudgedAlike) {
  Random random(7);
  std::size_t refused = 0;
  constexpr std::size_t kSeeds = 25;
  constexpr std::size_t kFlips = 12;
  for (std::uint64_t seed = 0; seed < kSeeds && !HasFailure(); ++seed) {
    const Trial trial = GetParam().trial(300 + 41 * seed, seed);
    const std::size_t size = trial.payload.size();
    const std::size_t framing = entropy::framing_of(trial.payload, trial.data.size()).size();
    for (std::size_t flip = 0; flip < kFlips && framing > 0; ++flip) {
      // The outermost run's own fields come early among the descriptors.
      const std::size_t places[] = {
          random.below(size), size - 1 - random.below(framing),
          size - framing + random.below(std::min<std::size_t>(framing, 20))};
      Data damaged = trial.payload;
      damaged[places[flip % 3]] ^= 1U << random.below(8);
      SCOPED_TRACE(100 * seed + flip);
      refused += verdict_on(damaged, trial.data.size(), trial.coding).restored ? 0 : 1;
    }
  }
  EXPECT_GT(refused, 30);
  EXPECT_LT(refused, kSeeds * kFlips - 10);
}

constexpr Subject kSubjects[] = {
    {"ShortLanes", RunKind::short_lanes, {"few", "steep", "two", "hex", "scattered"}},
    {"Flat", RunKind::flat, {"fasta", "two", "very_sparse", "steep", "dna"}},
    {"Floats", RunKind::floats, {"bf16", "f32", "f16", "bf16_outliers", "hex"}},
    {"Masked", RunKind::masked, {"bf16_pruned", "ocean", "very_sparse", "two", "noise"}},
    {"Predicted", RunKind::predicted, {"stereo", "rgb", "time_stamps", "noise", "two"}},
    {"Based", RunKind::based, {"bf16", "text", "f64", "noise", "sparse"}},
    {"Records", RunKind::records, {"noise", "steep", "two", "i32", "sparse"}},
    {"Planes", RunKind::planes, {"bf16", "ocean", "time_stamps", "f64", "dna"}},
};

INSTANTIATE_TEST_SUITE_P(Sets, Whimsical, testing::ValuesIn(kSubjects),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace voraz::test
