// Code lengths from unsorted weights, against the textbook heap of allocated nodes.
// Usage: bench_code [LARGEST_SYMBOL_COUNT]
#include <fmt/format.h>

#include <cstdio>
#include <memory>
#include <numeric>
#include <queue>
#include <random>

#include "race.hpp"
#include "voraz/code.hpp"

namespace {

using Weights = std::vector<std::uint64_t>;
using Lengths = std::vector<std::uint8_t>;

struct Node {
  std::size_t symbol = 0;
  std::unique_ptr<Node> zero;
  std::unique_ptr<Node> one;
};

void record_depths(const Node& node, std::uint8_t depth, Lengths& lengths) {
  if (!node.zero) {
    lengths[node.symbol] = depth;
    return;
  }
  record_depths(*node.zero, depth + 1, lengths);
  record_depths(*node.one, depth + 1, lengths);
}

// The weights sit in the heap itself, which spares the rival a cache miss in each comparison.
Lengths textbook_lengths(const Weights& weights) {
  using Item = std::pair<std::uint64_t, Node*>;
  std::vector<Item> leaves;
  leaves.reserve(weights.size());
  for (const std::uint64_t weight : weights)
    leaves.emplace_back(weight, new Node{leaves.size(), {}, {}});
  const auto heavier = [](const Item& a, const Item& b) { return a.first > b.first; };
  std::priority_queue queue(heavier, std::move(leaves));
  while (queue.size() > 1) {
    const Item zero = queue.top();
    queue.pop();
    const Item one = queue.top();
    queue.pop();
    queue.emplace(zero.first + one.first, new Node{0, std::unique_ptr<Node>(zero.second),
                                                   std::unique_ptr<Node>(one.second)});
  }
  const std::unique_ptr<Node> root(queue.top().second);
  Lengths lengths(weights.size());
  record_depths(*root, 0, lengths);
  return lengths;
}

Weights make_weights(std::size_t count, bool zipf) {
  std::mt19937_64 random(1);
  Weights weights(count);
  for (std::size_t i = 0; i < count; ++i) {
    weights[i] = 1 + (zipf ? 100 * count / (i + 1) : random() % 1'000'000'000);
  }
  std::shuffle(weights.begin(), weights.end(), random);
  return weights;
}

// The Kraft sum, in units of 2^-63, and the cost. Ties may change lengths, but neither of these.
std::pair<std::uint64_t, std::uint64_t> fingerprint(const Weights& weights,
                                                    const Lengths& lengths) {
  std::uint64_t kraft = 0;
  for (const std::uint8_t length : lengths) kraft += (std::uint64_t{1} << 63) >> length;
  return {kraft,
          std::inner_product(weights.begin(), weights.end(), lengths.begin(), std::uint64_t{0})};
}

void print_row(std::size_t count, bool zipf) {
  const Weights weights = make_weights(count, zipf);
  Lengths textbook;
  Lengths ours;
  // The rivals check each other, so the textbook's result is known by the time ours is.
  const std::vector<double> seconds = voraz::bench::race(
      {{[&] { textbook = textbook_lengths(weights); },
        [&] { return fingerprint(weights, textbook).first == std::uint64_t{1} << 63; }},
       {[&] { ours = voraz::code_lengths(weights); },
        [&] { return fingerprint(weights, ours) == fingerprint(weights, textbook); }}},
      count > 1'000'000 ? 3 : 5);
  fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.1f} | {:.1f}x |\n",
             zipf ? "Zipf" : "uniform, 30 bits", count, seconds[0] * 1e3, seconds[1] * 1e3,
             seconds[1] * 1e9 / static_cast<double>(count), seconds[0] / seconds[1]);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::size_t largest = argc > 1 ? std::stoull(argv[1]) : 10'000'000;
  fmt::print(
      "\n### Code lengths\n\n"
      "| Weights | Symbols | Textbook, ms | Voraz, ms | Voraz, ns per symbol | Speed-up |\n"
      "|---|--:|--:|--:|--:|--:|\n");
  for (const bool zipf : {false, true}) {
    for (std::size_t count = 10'000; count <= largest; count *= 10) print_row(count, zipf);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench_code: %s\n", error.what());
  return 1;
}
