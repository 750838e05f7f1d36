#include "entropy/coders/few_symbols.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace voraz::entropy {
namespace {

using kernels::kShortBits;
using kernels::kShortSlots;

// A patch costs about this much for its place, and takes so long that they must be few.
constexpr Cost kPatchCost = 7 * kBit;
constexpr std::uint32_t kMaxStraysOneIn = 32;

// Escapes take time, which is counted as bits. Too many, and ordinary lanes are faster.
constexpr Cost kEscapeToll = kBit / 2;
constexpr std::uint32_t kMaxEscapesOneIn = 11;

// How many codewords have each length, from 1.
using Profile = std::array<unsigned, kShortBits>;

template <class Visit>
void for_each_complete_profile(Visit&& visit) {
  for (unsigned ones = 0; ones <= 2; ++ones) {
    for (unsigned twos = 0; 8 * ones + 4 * twos <= kShortSlots; ++twos) {
      const unsigned free = kShortSlots - 8 * ones - 4 * twos;
      for (unsigned threes = 0; 2 * threes <= free; ++threes) {
        visit(Profile{ones, twos, threes, free - 2 * threes});
      }
    }
  }
}

// Adds unused values, from the rows already in use, until there are `size`. False if too many rows.
bool fill_flat_code(std::span<const Byte> used, std::size_t size, Byte* symbols) {
  unsigned rows = 0;
  for (const Byte symbol : used) rows |= 1U << symbol / 16;
  Byte* end = std::copy(used.begin(), used.end(), symbols);
  for (auto value = static_cast<Byte>(used[0] & 0xF0); end < symbols + size; ++value) {
    if (std::find(symbols, end, value) == end) *end++ = value;
  }
  std::sort(symbols, end);
  return std::popcount(rows) <= static_cast<int>(kernels::FlatCode::kMaxRows);
}

}  // namespace

Ranking::Ranking(const kernels::Kernels& kernels, const Census& census) : exact(census.exact) {
  const SortedCounts sorted(kernels, census);
  size = std::min(sorted.size, kPlaces);
  left[0] = census.total;
  std::uint64_t left_logs = kernels.sum_count_log(sorted.counts, sorted.size);
  for (std::size_t place = 0; place < size; ++place) {
    const std::size_t at = sorted.size - 1 - place;
    symbols[place] = static_cast<Byte>(sorted.keys[at]);
    left[place + 1] = left[place] - sorted.counts[at];
    left_logs -= count_log(sorted.counts[at]);
    left_entropy[place + 1] =
        static_cast<Cost>(count_log(left[place + 1])) - static_cast<Cost>(left_logs);
  }
}

bool plan_flat(const Ranking& ranking, FlatPlan& plan) {
  const std::uint32_t total = ranking.left[0];
  for (const unsigned bits : {1U, 2U, 4U}) {
    const std::size_t coded = std::min(ranking.size, std::size_t{1} << bits);
    const std::uint32_t strays = ranking.left[coded];
    if (strays > total / kMaxStraysOneIn) continue;
    plan.code.bits = bits;
    plan.strays_per_1024 = static_cast<unsigned>(std::size_t{1024} * strays / total);
    plan.cost = bits * kBit * total + kPatchCost * strays + ranking.left_entropy[coded];
    return fill_flat_code({ranking.symbols, coded}, std::size_t{1} << bits, plan.code.symbols);
  }
  return false;
}

// There are only 35 complete codes, so each is tried, with the escape at each length and without.
bool plan_short_tier(const Ranking& ranking, TierPlan& plan) {
  const std::uint32_t total = ranking.left[0];
  Cost best_with_toll = std::numeric_limits<Cost>::max();
  Profile best = {};
  unsigned best_escape_length = 0;
  const auto consider = [&](const Profile& profile, unsigned escape_length) {
    std::size_t coded = 0;
    Cost bits = 0;
    for (unsigned length = 1; length <= kShortBits; ++length) {
      const std::size_t before = coded;
      coded += profile[length - 1];
      if (coded == 0) continue;
      if (coded > std::min<std::size_t>(ranking.size, kShortSlots - 1)) return;
      bits += Cost{length} * (ranking.left[before] - ranking.left[coded]);
    }
    const std::uint32_t escaped = ranking.left[coded];
    if (escaped > total / kMaxEscapesOneIn) return;
    // Going without an escape is a bet that the sample saw every symbol. It pays only where an
    // escape would take much of the code.
    const bool is_small_alphabet =
        coded > 0 && coded <= 4 && ranking.left[coded - 1] * 100 >= total;
    if (escape_length == 0 && (escaped > 0 || (!ranking.exact && !is_small_alphabet))) {
      return;
    }
    const Cost cost = (bits + Cost{escape_length} * escaped) * kBit + ranking.left_entropy[coded];
    if (cost + kEscapeToll * escaped >= best_with_toll) return;
    best_with_toll = cost + kEscapeToll * escaped;
    best = profile;
    best_escape_length = escape_length;
    plan.cost = cost;
    plan.escaped = escaped;
  };
  for_each_complete_profile([&](const Profile& profile) {
    consider(profile, 0);
    // The escape is rare, so it takes one of the longest codewords.
    unsigned longest = kShortBits;
    while (profile[longest - 1] == 0) --longest;
    Profile others = profile;
    --others[longest - 1];
    consider(others, longest);
  });
  if (best == Profile{}) return false;

  std::uint16_t entries[kShortSlots];
  std::size_t count = 0;
  for (unsigned length = 1; length <= kShortBits; ++length) {
    for (unsigned i = 0; i < best[length - 1]; ++i, ++count) {
      entries[count] = static_cast<std::uint16_t>(ranking.symbols[count] << 8 | length);
    }
  }
  std::sort(entries, entries + count);
  plan.code.size = 0;
  for (std::size_t i = 0; i < count; ++i)
    plan.code.add(static_cast<Byte>(entries[i] >> 8), entries[i] & 0xFF);
  plan.escape.reset();
  if (best_escape_length > 0) {
    const auto [escape, at] = insert_escape(plan.code);
    plan.code.lengths[at] = static_cast<Byte>(best_escape_length);
    plan.escape = escape;
  }
  plan.is_short = true;
  return true;
}

}  // namespace voraz::entropy
