// Checks that all kernel sets and the plain decoder agree about a payload.
#pragma once

#include <gtest/gtest.h>

#include <set>

#include "codec/blocks.hpp"
#include "codec/kernel_sets.hpp"
#include "codec/plain_decoder.hpp"

namespace voraz::test {

using entropy::RunKind;

inline std::vector<const kernels::Kernels*> usable_sets() {
  std::vector<const kernels::Kernels*> sets;
  for (const kernels::KernelSet& set : all_kernel_sets()) {
    if (set.usable) sets.push_back(set.kernels);
  }
  return sets;
}

struct Verdict {
  std::optional<Data> restored;
  std::set<int> kinds;

  [[nodiscard]] bool has(RunKind kind) const { return kinds.contains(static_cast<int>(kind)); }
};

// The plain decoder's. The test fails if a kernel set gives another.
inline Verdict verdict_on(const Data& payload, std::size_t size, const Coding& coding) {
  Verdict verdict;
  verdict.restored =
      plain::decode_payload(payload, size, coding.version, coding.base, &verdict.kinds);
  for (const kernels::Kernels* set : usable_sets()) {
    for (const Edge edge : {Edge::start, Edge::end}) {
      EXPECT_TRUE(decode(*set, payload, size, edge, coding) == verdict.restored) << set->name;
    }
  }
  return verdict;
}

struct Outcome : Verdict {
  double percent;
};

// Through the real encoder. The test fails unless every kernel set writes the same payload.
inline Outcome round_trip(const Data& data, const Coding& coding) {
  const Data payload = encode(kernels::choose("scalar"), data, Edge::start, coding);
  for (const kernels::Kernels* set : usable_sets()) {
    for (const Edge edge : {Edge::start, Edge::end}) {
      EXPECT_TRUE(encode(*set, data, edge, coding) == payload) << set->name;
    }
  }
  const Verdict verdict = verdict_on(payload, data.size(), coding);
  EXPECT_TRUE(verdict.restored == data);
  return {verdict, 100.0 * static_cast<double>(payload.size()) / static_cast<double>(data.size())};
}

// The same at every level, with their promises about size. Gives the default's outcome.
inline Outcome round_trip_at_each_level(const Data& data, Coding coding) {
  const Outcome usual = round_trip(data, coding);
  coding.effort = entropy::Effort::best;
  EXPECT_LE(round_trip(data, coding).percent, usual.percent);
  coding.effort = entropy::Effort::fast;
  EXPECT_LE(round_trip(data, coding).percent, usual.percent + 1.2);
  return usual;
}

}  // namespace voraz::test
