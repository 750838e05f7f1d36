#include "entropy/coders/plan.hpp"

#include <algorithm>

#include "entropy/code_lengths.hpp"

namespace voraz::entropy {
namespace {

using kernels::kTierSlots;

// A symbol this rare wastes more code space in a 7-bit code than its escape costs in time.
constexpr std::uint32_t kRareOneIn = 256;
// That time, as bits for each escaped byte.
constexpr Cost kEscapeToll = kBit / 5;
// Beyond this loss for each byte, classic streams take over.
constexpr Cost kTolerableLoss = kBit / 12;

// Keys order symbols by count, without ties.
constexpr std::uint32_t key_of(std::uint32_t count, std::uint32_t symbol) {
  return count << 8 | symbol;
}

// Lists the symbols from `lowest_key` up, with their counts. Returns the sum of those.
std::uint32_t select(std::span<const std::uint32_t, 256> all_counts, std::uint32_t lowest_key,
                     PrefixCode& code, std::uint32_t* counts) {
  std::size_t size = 0;
  for (std::uint32_t symbol = 0; symbol < 256; ++symbol) {
    code.symbols[size] = static_cast<Byte>(symbol);
    counts[size] = all_counts[symbol];
    size += key_of(all_counts[symbol], symbol) >= lowest_key ? 1 : 0;
  }
  code.size = size;
  std::uint32_t sum = 0;
  for (std::size_t i = 0; i < size; ++i) sum += counts[i];
  return sum;
}

// Codes the symbols from `lowest_key` up. Returns the cost in this tier, or nothing if they do not
// fit one.
std::optional<Cost> plan_from(const kernels::Kernels& kernels, const Census& census,
                              std::uint32_t lowest_key, TierPlan& plan) {
  std::uint32_t counts[256];
  PrefixCode& code = plan.code;
  plan.escaped = census.total - select(census.counts, lowest_key, code, counts);
  if (code.size == 0) return std::nullopt;
  // An unused escape lengthens the rarest code, which for an alphabet such as ACGT is no small
  // thing.
  const bool may_have_strays =
      !census.exact && *std::min_element(counts, counts + code.size) * 100 < census.total;
  const bool has_escape = plan.escaped > 0 || may_have_strays || code.size == 1;
  if (code.size + (has_escape ? 1 : 0) > kTierSlots) return std::nullopt;
  plan.escape.reset();
  if (has_escape) {
    const auto [escape, at] = insert_escape(code);
    std::copy_backward(counts + at, counts + code.size - 1, counts + code.size);
    counts[at] = std::max(plan.escaped, 1U);
    plan.escape = escape;
  }

  code_lengths(kernels, {counts, code.size}, kernels::kTierBits, code.lengths);
  Cost bits = 0;
  for (std::size_t i = 0; i < code.size; ++i) bits += Cost{counts[i]} * code.lengths[i];
  return bits * kBit;
}

// With many escapes it matters that their share suits a whole number of bits, so the plan that
// rounds it up to a quarter or a half competes with the plain one.
bool plan_for_many_escapes(const kernels::Kernels& kernels, const Census& census,
                           std::optional<Cost> plain_cost, TierPlan& plan) {
  const SortedCounts sorted(kernels, census);
  const std::uint32_t* const counts = sorted.counts;
  const std::size_t seen = sorted.size;

  const auto loss = [&](Cost in_tier, const TierPlan& candidate) {
    const std::size_t escaping = candidate.escape ? seen + 1 - candidate.code.size : 0;
    return in_tier + entropy_of(kernels, {counts, escaping}, candidate.escaped) - census.entropy;
  };
  std::optional<Cost> best_loss;
  if (plain_cost) best_loss = loss(*plain_cost, plan);

  const std::uint32_t share =
      census.total / (plain_cost && plan.escaped <= census.total / 4 ? 4 : 2);
  std::size_t rarest = 0;
  for (std::uint32_t sum = 0; rarest + 1 < seen && sum + counts[rarest] / 2 <= share; ++rarest) {
    sum += counts[rarest];
  }
  TierPlan rounded;
  if (const std::optional<Cost> cost = plan_from(kernels, census, sorted.keys[rarest], rounded)) {
    const Cost rounded_loss = loss(*cost, rounded);
    if (!best_loss ||
        rounded_loss + kEscapeToll * rounded.escaped < *best_loss + kEscapeToll * plan.escaped) {
      plan = rounded;
      best_loss = rounded_loss;
    }
  }
  plan.cost = census.entropy + best_loss.value_or(0);
  // Skewed data loses as much under any Huffman code.
  const bool skewed = census.entropy < 6 * kBit * census.total;
  return best_loss && (skewed || *best_loss <= kTolerableLoss * census.total);
}

}  // namespace

SortedCounts::SortedCounts(const kernels::Kernels& kernels, const Census& census) {
  std::uint32_t unsorted[256];
  std::size_t seen = 0;
  for (std::uint32_t symbol = 0; symbol < 256; ++symbol) {
    unsorted[seen] = key_of(census.counts[symbol], symbol);
    seen += census.counts[symbol] > 0 ? 1 : 0;
  }
  size = seen;
  kernels.sort_keys(unsorted, size, keys);
  std::transform(keys, keys + size, counts, [](std::uint32_t key) { return key >> 8; });
}

// The value lies next to a used one, so that the table stays short.
std::pair<Byte, std::size_t> insert_escape(PrefixCode& code) {
  std::size_t at = 0;
  auto escape = static_cast<Byte>(code.symbols[0] - 1);
  if (code.symbols[0] == 0) {
    while (at < code.size && code.symbols[at] == at) ++at;
    escape = static_cast<Byte>(at);
  }
  std::copy_backward(code.symbols + at, code.symbols + code.size, code.symbols + code.size + 1);
  std::copy_backward(code.lengths + at, code.lengths + code.size, code.lengths + code.size + 1);
  code.symbols[at] = escape;
  ++code.size;
  return {escape, at};
}

bool plan_tier(const kernels::Kernels& kernels, const Census& census, TierPlan& plan) {
  const std::uint32_t rare = census.total / kRareOneIn;
  const std::optional<Cost> cost = plan_from(kernels, census, key_of(rare + 1, 0), plan);
  if (cost && plan.escaped <= census.total / 8 && plan.code.size <= kTierSlots / 2) {
    alignas(64) std::uint32_t escaping[256];
    for (std::size_t byte = 0; byte < 256; ++byte) {
      escaping[byte] = census.counts[byte] <= rare ? census.counts[byte] : 0;
    }
    plan.cost = *cost + entropy_of(kernels, escaping, plan.escaped);
    return true;
  }
  return plan_for_many_escapes(kernels, census, cost, plan);
}

void plan_streams(const kernels::Kernels& kernels, std::span<const std::uint32_t, 256> all_counts,
                  PrefixCode& code, unsigned limit) {
  std::uint32_t counts[256];
  select(all_counts, key_of(1, 0), code, counts);
  code_lengths(kernels, {counts, code.size}, limit, code.lengths);
}

}  // namespace voraz::entropy
