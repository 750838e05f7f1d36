#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <numeric>
#include <queue>

#include "voraz/code.hpp"

namespace voraz {
namespace {

using Counts = std::vector<std::uint64_t>;

// Seeded, unless RC_PARAMS says otherwise.
template <class Property>
bool holds(Property property) {
  setenv("RC_PARAMS", "seed=1 max_success=300", 0);
  return rc::check(std::move(property));
}

template <class Integer>
Integer pick(Integer low, Integer high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<Integer>(low, high + 1));
}

// Spread over many magnitudes, which gives both ties and deep trees.
Counts pick_counts(std::size_t most_symbols, unsigned most_bits) {
  Counts counts(pick<std::size_t>(2, most_symbols));
  for (std::uint64_t& count : counts) {
    count = pick<std::uint64_t>(1, std::uint64_t{1} << pick(0U, most_bits));
  }
  return counts;
}

WeightTable to_table(const Counts& counts) {
  WeightTable table;
  for (const std::uint64_t count : counts) table.push_back({std::to_string(table.size()), count});
  return table;
}

// Tries every assignment of lengths that Kraft's inequality allows. `room` is in units of 2^-limit.
std::uint64_t brute_force_cost(std::span<const std::uint64_t> counts, unsigned limit,
                               std::uint64_t room) {
  if (counts.empty()) return 0;
  std::uint64_t best = UINT32_MAX;
  for (unsigned length = 1; length <= limit; ++length) {
    const std::uint64_t used = std::uint64_t{1} << (limit - length);
    if (used > room) continue;
    best = std::min(best,
                    counts[0] * length + brute_force_cost(counts.subspan(1), limit, room - used));
  }
  return best;
}

std::uint64_t heap_cost(const Counts& counts) {
  std::priority_queue queue(counts.begin(), counts.end(), std::greater<>());
  std::uint64_t cost = 0;
  while (queue.size() > 1) {
    std::uint64_t sum = queue.top();
    queue.pop();
    sum += queue.top();
    queue.pop();
    queue.push(sum);
    cost += sum;
  }
  return cost;
}

TEST(Property, CostsWhatBruteForceFindsWithAndWithoutALimit) {
  EXPECT_TRUE(holds([] {
    const Counts counts = pick_counts(7, 8);
    const auto n = static_cast<unsigned>(counts.size());
    for (unsigned limit = std::bit_width(n - 1); limit <= n; ++limit) {
      const unsigned max_length = limit == n ? 0 : limit;
      const PrefixCode code = PrefixCode::build(to_table(counts), {max_length, pick(0, 1) == 1});
      RC_ASSERT(code.statistics().cost.to_string() ==
                std::to_string(brute_force_cost(counts, limit, 1U << limit)));
      RC_ASSERT(!code.structure().clash && code.structure().complete);
      for (const CodeEntry& entry : code.entries()) RC_ASSERT(entry.bits.size() <= limit);
    }
  }));
}

TEST(Property, AverageLengthIsWithinOneBitOfTheEntropy) {
  EXPECT_TRUE(holds([] {
    const CodeStatistics measured = PrefixCode::build(to_table(pick_counts(60, 30))).statistics();
    RC_ASSERT(measured.entropy <= measured.average_length + 1e-12);
    RC_ASSERT(measured.average_length < measured.entropy + 1);
    RC_ASSERT(measured.cost.to_double() <= measured.shannon_fano_cost.to_double());
    RC_ASSERT(measured.cost.to_double() <= measured.fixed_length_cost.to_double());
  }));
}

TEST(Property, PlainLengthsAgreeWithTheCodeAndWithAHeap) {
  EXPECT_TRUE(holds([] {
    Counts counts = pick_counts(100, 50);
    const std::uint64_t least = heap_cost(counts);
    counts.insert(counts.begin() + pick(0, 2), 0);
    const std::vector<std::uint8_t> lengths = code_lengths(counts);
    RC_ASSERT(std::inner_product(counts.begin(), counts.end(), lengths.begin(), std::uint64_t{0}) ==
              least);
    const PrefixCode code = PrefixCode::build(to_table(counts));
    for (std::size_t i = 0; i < counts.size(); ++i) {
      RC_ASSERT(code.entries()[i].bits.size() == std::size_t{lengths[i]});
    }
  }));
}

TEST(Property, MessagesComeBack) {
  EXPECT_TRUE(holds([] {
    const WeightTable table = to_table(pick_counts(30, 10));
    const PrefixCode code = PrefixCode::build(table);
    std::vector<std::string> message(pick(0, 20));
    for (std::string& symbol : message)
      symbol = table[pick<std::size_t>(0, table.size() - 1)].symbol;
    const std::string bits = code.encode_symbols(message);
    RC_ASSERT(code.decode_symbols(bits) == message);
    RC_ASSERT(code.encode(code.decode(bits)) == bits);
  }));
}

TEST(Property, TheSuggestedSwapIsTheBestOfAll) {
  EXPECT_TRUE(holds([] {
    Counts counts = pick_counts(10, 6);
    const PrefixCode built = PrefixCode::build(to_table(counts));
    Codebook codebook;
    for (const CodeEntry& entry : built.entries()) codebook.push_back({entry.symbol, entry.bits});
    std::rotate(counts.begin(), counts.begin() + pick(0, 1), counts.end());
    const auto saving = [&](std::size_t a, std::size_t b) {
      return static_cast<std::int64_t>((counts[a] - counts[b]) *
                                       (codebook[a].bits.size() - codebook[b].bits.size()));
    };
    std::int64_t most = 0;
    for (std::size_t a = 0; a < counts.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) most = std::max(most, saving(a, b));
    }
    const auto swap = PrefixCode::from_codebook(codebook, to_table(counts)).check().swap;
    RC_ASSERT(most == (swap ? saving(swap->heavier, swap->lighter) : 0));
    if (swap) RC_ASSERT(swap->saving.to_string() == std::to_string(most));
  }));
}

}  // namespace
}  // namespace voraz
