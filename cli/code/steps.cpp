#include "code/steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "code/report.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kMaxNamedSymbols = 8;
constexpr std::size_t kLineWidth = 100;

struct Node {
  Weight weight;
  std::vector<std::size_t> symbols;
  std::size_t height = 0;
};

class Steps {
 public:
  explicit Steps(const WeightTable& table) : leaves_(table.size()), merges_(huffman_merges(table)) {
    if (merges_.size() >= kMaxStepSymbols) {
      throw Error(ErrorKind::limit,
                  fmt::format("--steps takes at most {} symbols, and there are {}", kMaxStepSymbols,
                              merges_.size() + 1));
    }
    for (const WeightedSymbol& row : table) nodes_.push_back({row.weight, {nodes_.size()}});
    for (const HuffmanMerge& merge : merges_) {
      const Node& zero = nodes_[merge.zero];
      const Node& one = nodes_[merge.one];
      Node merged{merge.weight, zero.symbols, std::max(zero.height, one.height) + 1};
      merged.symbols.insert(merged.symbols.end(), one.symbols.begin(), one.symbols.end());
      nodes_.push_back(std::move(merged));
    }
  }

  [[nodiscard]] std::size_t size() const { return merges_.size(); }
  [[nodiscard]] const Node& made_by(std::size_t step) const { return nodes_[leaves_ + step]; }

  // Lightest first, so the step merges the first two.
  [[nodiscard]] std::vector<const Node*> queue_before(std::size_t step) const {
    std::vector<const Node*> queue;
    for (std::size_t later = step; later < merges_.size(); ++later) {
      for (const std::size_t node : {merges_[later].zero, merges_[later].one}) {
        if (node < leaves_ + step) queue.push_back(&nodes_[node]);
      }
    }
    return queue;
  }

 private:
  std::size_t leaves_;
  std::vector<HuffmanMerge> merges_;
  std::vector<Node> nodes_;
};

// "a:45" or "{f e}:14"
std::string node_text(const Node& node, const WeightTable& table) {
  std::string names;
  for (std::size_t i = 0; i < std::min(node.symbols.size(), kMaxNamedSymbols); ++i) {
    names += (i == 0 ? "" : " ") + visible(table[node.symbols[i]].symbol);
  }
  if (node.symbols.size() > kMaxNamedSymbols) names += " …";
  return (node.symbols.size() > 1 ? '{' + names + '}' : names) + ':' +
         node.weight.to_exact_string();
}

void write_node(JsonWriter& json, const Node& node, const WeightTable& table) {
  json.open_object().key("symbols").open_array();
  for (const std::size_t i : node.symbols) json.string(portable_symbol(table[i].symbol));
  write_weight(json.close(), "weight", node.weight);
  json.close();
}

}  // namespace

std::string format_steps_text(const WeightTable& table, unsigned max_length) {
  const Steps steps(table);
  if (steps.size() == 0) return "A lone symbol needs no merge.\n\n";
  std::string text;
  for (std::size_t step = 0; step < steps.size(); ++step) {
    const std::vector<const Node*> queue = steps.queue_before(step);
    constexpr std::string_view kLabel = "  queue";
    text += fmt::format("step {}\n{}", step + 1, kLabel);
    std::size_t column = kLabel.size();
    for (const Node* node : queue) {
      const std::string item = "  " + node_text(*node, table);
      if (column > kLabel.size() && column + display_width(item) > kLineWidth) {
        column = kLabel.size();
        text.append("\n").append(column, ' ');
      }
      text += item;
      column += display_width(item);
    }
    text += fmt::format("\n  merge  {} + {} = {}\n", node_text(*queue[0], table),
                        node_text(*queue[1], table), steps.made_by(step).weight.to_exact_string());
  }
  if (const std::size_t height = steps.made_by(steps.size() - 1).height;
      max_length != 0 && height > max_length) {
    text += fmt::format("\nThis tree is {} deep, so package-merge finds the best code within {}.\n",
                        height, max_length);
  }
  return text + '\n';
}

void write_steps_json(JsonWriter& json, const WeightTable& table) {
  const Steps steps(table);
  json.open_array(JsonWriter::Layout::lines);
  for (std::size_t step = 0; step < steps.size(); ++step) {
    json.open_object().key("queue").open_array();
    for (const Node* node : steps.queue_before(step)) write_node(json, *node, table);
    write_node(json.close().key("merged"), steps.made_by(step), table);
    json.close();
  }
  json.close();
}

}  // namespace voraz::cli
