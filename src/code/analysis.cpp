#include "code/analysis.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include "code/lengths.hpp"

namespace voraz::code {
namespace {

// With 2^24 symbols, the Kraft sum's numerator still fits a Wide.
constexpr std::size_t kMaxFractionBits = 100;

// In sorted order, a codeword that begins any other begins the very next.
std::optional<CodeStructure::Clash> find_clash(std::span<const CodeEntry> entries) {
  std::vector<std::pair<std::string_view, std::size_t>> sorted;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!entries[i].bits.empty()) sorted.emplace_back(entries[i].bits, i);
  }
  std::sort(sorted.begin(), sorted.end());
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    if (sorted[i].first.starts_with(sorted[i - 1].first)) {
      return CodeStructure::Clash{sorted[i - 1].second, sorted[i].second};
    }
  }
  return std::nullopt;
}

using LengthCounts = std::map<std::size_t, std::size_t>;

// The Kraft sum is 1 if, from the deepest level up, the nodes pair off into a single root.
bool is_complete(const LengthCounts& counts) {
  std::size_t nodes = 0;
  for (std::size_t length = counts.rbegin()->first; length > 0; --length) {
    if (const auto found = counts.find(length); found != counts.end()) nodes += found->second;
    if (nodes % 2 != 0) return false;
    nodes /= 2;
  }
  return nodes == 1;
}

std::string kraft_fraction(const LengthCounts& counts) {
  std::size_t bits = counts.rbegin()->first;
  if (bits > kMaxFractionBits) return {};
  Wide numerator = 0;
  for (const auto& [length, count] : counts) numerator += Wide{count} << (bits - length);
  for (; bits > 0 && numerator % 2 == 0; --bits) numerator /= 2;
  return to_string(numerator) + (bits == 0 ? "" : "/" + to_string(Wide{1} << bits));
}

void add_product(Natural& cost, const Natural& units, std::size_t length) {
  cost += units * length;
}

// Only a codebook with very long codewords can overflow.
void add_product(Wide& cost, Wide units, std::size_t length) {
  if (__builtin_mul_overflow(units, length, &units) || __builtin_add_overflow(cost, units, &cost)) {
    throw Error(ErrorKind::overflow, "the code's cost overflows 38 digits; round the weights");
  }
}

template <class Count>
Count cost_of(std::span<const CodeEntry> entries, const Scaled<Count>& weights) {
  Count cost = 0;
  for (std::size_t i = 0; i < entries.size(); ++i)
    add_product(cost, weights.units[i], entries[i].bits.size());
  return cost;
}

// Fano's method: cut the sorted symbols where the two parts weigh most alike, and repeat in each.
// Of two equal cuts it takes the one with fewer heavy symbols. Each cut costs its range one bit.
template <class Count>
Count shannon_fano_cost(const std::vector<Count>& ascending) {
  if (ascending.size() == 1) return ascending[0];
  std::vector<Count> before(ascending.size() + 1);
  std::partial_sum(ascending.rbegin(), ascending.rend(), before.begin() + 1);
  Count cost = 0;
  std::vector<std::pair<const Count*, const Count*>> ranges = {{&before.front(), &before.back()}};
  while (!ranges.empty()) {
    const auto [first, last] = ranges.back();
    ranges.pop_back();
    if (last - first < 2) continue;
    cost += *last - *first;
    const Count twice_middle = *first + *last;
    const Count* cut = std::partition_point(
        first + 1, last - 1, [&](const Count& sum) { return sum + sum < twice_middle; });
    if (cut - 1 > first && cut[-1] + cut[0] >= twice_middle) --cut;
    ranges.emplace_back(first, cut);
    ranges.emplace_back(cut, last);
  }
  return cost;
}

// Only the heaviest and the lightest symbol of each length can be in the best swap.
template <class Count>
std::optional<CodeVerdict::Swap> best_swap(std::span<const CodeEntry> entries,
                                           const Scaled<Count>& weights) {
  struct Extremes {
    std::size_t lightest;
    std::size_t heaviest;
  };
  const std::vector<Count>& units = weights.units;
  std::map<std::size_t, Extremes> by_length;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].bits.empty()) continue;
    Extremes& extremes =
        by_length.try_emplace(entries[i].bits.size(), Extremes{i, i}).first->second;
    if (units[i] < units[extremes.lightest]) extremes.lightest = i;
    if (units[i] > units[extremes.heaviest]) extremes.heaviest = i;
  }
  std::optional<CodeVerdict::Swap> best;
  Count most = 0;
  for (auto longer = by_length.begin(); longer != by_length.end(); ++longer) {
    for (auto shorter = by_length.begin(); shorter != longer; ++shorter) {
      const std::size_t heavy = longer->second.heaviest;
      const std::size_t light = shorter->second.lightest;
      if (units[heavy] <= units[light]) continue;
      const Count saving = (units[heavy] - units[light]) * (longer->first - shorter->first);
      if (saving <= most) continue;
      most = saving;
      best = CodeVerdict::Swap{heavy, light, weights.weight(saving)};
    }
  }
  return best;
}

template <class Count>
CodeStatistics statistics_of(std::span<const CodeEntry> entries, const Scaled<Count>& weights) {
  const std::vector<Count> ascending = sort_leaves<Count>(weights.units).weights;
  const auto total = static_cast<long double>(weights.total);
  long double entropy = 0;
  for (const Count& units : ascending) {
    const long double share = static_cast<long double>(units) / total;
    entropy -= share * std::log2(share);
  }
  const Count cost = cost_of(entries, weights);
  const std::size_t fixed_length = std::bit_width((ascending.size() - 1) | 1);
  return {
      .cost = weights.weight(cost),
      .average_length = static_cast<double>(static_cast<long double>(cost) / total),
      .total_weight = weights.weight(weights.total),
      .entropy = static_cast<double>(entropy),
      .fixed_length_cost = weights.weight(weights.total * fixed_length),
      .shannon_fano_cost = weights.weight(shannon_fano_cost(ascending)),
  };
}

template <class Count>
CodeVerdict verdict_on(std::span<const CodeEntry> entries, const Scaled<Count>& weights,
                       bool prefix_free, unsigned max_length) {
  const auto lengths = optimal_lengths<Count>(weights.units, max_length);
  Count least = 0;
  for (std::size_t i = 0; i < lengths.size(); ++i) add_product(least, weights.units[i], lengths[i]);
  CodeVerdict verdict;
  verdict.optimal_cost = weights.weight(least);
  const auto too_long = [&](const CodeEntry& entry) { return entry.bits.size() > max_length; };
  if (!prefix_free || (max_length != 0 && std::any_of(entries.begin(), entries.end(), too_long))) {
    return verdict;
  }
  const Count cost = cost_of(entries, weights);
  verdict.optimal = cost == least;
  verdict.wasted = weights.weight(cost - least);
  verdict.swap = best_swap(entries, weights);
  return verdict;
}

}  // namespace

CodeStructure find_structure(std::span<const CodeEntry> entries) {
  LengthCounts counts;
  for (const CodeEntry& entry : entries) {
    if (!entry.bits.empty()) ++counts[entry.bits.size()];
  }
  double kraft_sum = 0;
  for (const auto& [length, count] : counts) {
    kraft_sum += static_cast<double>(count) * std::exp2(-static_cast<double>(length));
  }
  const bool complete = is_complete(counts);
  return {find_clash(entries), complete, complete ? 1 : kraft_sum, kraft_fraction(counts)};
}

CodeStatistics measure(std::span<const CodeEntry> entries, const ScaledWeights& weights) {
  return std::visit([&](const auto& scaled) { return statistics_of(entries, scaled); }, weights);
}

CodeVerdict judge(std::span<const CodeEntry> entries, const ScaledWeights& weights,
                  bool prefix_free, unsigned max_length) {
  return std::visit(
      [&](const auto& scaled) { return verdict_on(entries, scaled, prefix_free, max_length); },
      weights);
}

}  // namespace voraz::code
