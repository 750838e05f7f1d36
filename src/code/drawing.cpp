// Subtrees are pushed together until their outlines meet, after Reingold and Tilford. Coordinates
// are whole pixels, and text is monospaced so that its width is known without a font.
#include "code/drawing.hpp"

#include <algorithm>

#include "text/escape.hpp"
#include "voraz/text.hpp"

namespace voraz::code {
namespace {

constexpr std::size_t kMaxDrawnNodes = 2 * kMaxDrawnSymbols;
// In a larger tree, codewords under the leaves would set the width of the whole picture.
constexpr std::size_t kMaxNodesWithCodewords = 64;

constexpr long kColumnWidth = 9;  // of 14-pixel monospaced text, rounded up
constexpr long kSmallColumnWidth = 7;
constexpr long kNodeRadius = 16;
constexpr long kLeafHeight = 40;
constexpr long kLevelHeight = 72;
constexpr long kGap = 12;
constexpr long kMargin = 20;

template <class Count>
std::vector<std::string> label_sums(const Tree& tree, const Scaled<Count>& weights) {
  std::vector<std::string> labels(tree.size());
  if (weights.total == 0) return labels;
  std::vector<Count> sums(tree.size());
  for (std::size_t node = tree.size(); node-- > 0;) {
    if (tree[node].is_leaf()) sums[node] = weights.units[tree[node].entry];
    for (const std::uint32_t child : tree[node].children) {
      if (child != TreeNode::kNone) sums[node] += sums[child];
    }
    labels[node] = weights.weight(sums[node]).to_exact_string();
  }
  return labels;
}

std::vector<std::string> weight_labels(const Tree& tree, const ScaledWeights& weights) {
  return std::visit([&](const auto& scaled) { return label_sums(tree, scaled); }, weights);
}

struct Shape {
  std::string symbol;
  std::string weight;
  std::string codeword;
  long radius = kNodeRadius;  // half the box's width
  long x = 0;
  long y = 0;

  [[nodiscard]] long reach() const {
    return std::max(radius, static_cast<long>(codeword.size()) * kSmallColumnWidth / 2);
  }
};

std::vector<Shape> make_shapes(const Tree& tree, std::span<const CodeEntry> entries,
                               const ScaledWeights& weights) {
  std::vector<std::string> labels = weight_labels(tree, weights);
  std::vector<Shape> shapes(tree.size());
  for (std::size_t node = 0; node < tree.size(); ++node) {
    Shape& shape = shapes[node];
    shape.weight = std::move(labels[node]);
    if (tree[node].is_leaf()) {
      shape.symbol = visible(entries[tree[node].entry].symbol);
      if (tree.size() <= kMaxNodesWithCodewords) shape.codeword = entries[tree[node].entry].bits;
    }
    const auto columns =
        static_cast<long>(std::max(display_width(shape.symbol), shape.weight.size()));
    shape.radius = std::max(kNodeRadius, columns * kColumnWidth / 2 + 6);
  }
  return shapes;
}

// How far a subtree reaches from its root at each level, deepest first.
struct Extent {
  long left;
  long right;
};
using Outline = std::vector<Extent>;

// Half the distance that keeps two neighbouring subtrees apart.
long half_distance(const Outline& left, const Outline& right) {
  long distance = 2 * kNodeRadius + kGap;
  for (auto l = left.rbegin(), r = right.rbegin(); l != left.rend() && r != right.rend();
       ++l, ++r) {
    distance = std::max(distance, l->right - r->left + kGap);
  }
  return (distance + 1) / 2;
}

Outline join(Outline left, Outline right, long half) {
  for (Extent& extent : left) extent = {extent.left - half, extent.right - half};
  for (Extent& extent : right) extent = {extent.left + half, extent.right + half};
  if (left.size() < right.size()) left.swap(right);
  auto deep = left.rbegin();
  for (auto shallow = right.rbegin(); shallow != right.rend(); ++shallow, ++deep) {
    *deep = {std::min(deep->left, shallow->left), std::max(deep->right, shallow->right)};
  }
  return left;
}

struct Size {
  long width;
  long height;
};

Size place(const Tree& tree, std::vector<Shape>& shapes) {
  std::vector<Outline> outlines(tree.size());
  std::vector<long> halves(tree.size());
  for (std::size_t node = tree.size(); node-- > 0;) {
    const auto take = [&](std::size_t bit) {
      const std::uint32_t child = tree[node].children[bit];
      return child == TreeNode::kNone ? Outline() : std::move(outlines[child]);
    };
    Outline left = take(0);
    Outline right = take(1);
    halves[node] = half_distance(left, right);
    outlines[node] = join(std::move(left), std::move(right), halves[node]);
    outlines[node].push_back({-shapes[node].reach(), shapes[node].reach()});
  }

  Extent whole{0, 0};
  for (const Extent& level : outlines[0]) {
    whole = {std::min(whole.left, level.left), std::max(whole.right, level.right)};
  }
  shapes[0].x = kMargin - whole.left;
  shapes[0].y = kMargin + kNodeRadius;
  long lowest = 0;
  for (std::size_t node = 0; node < tree.size(); ++node) {
    lowest = std::max(lowest, shapes[node].y);
    for (const int bit : {0, 1}) {
      const std::uint32_t child = tree[node].children[bit];
      if (child == TreeNode::kNone) continue;
      shapes[child].x = shapes[node].x + (bit == 0 ? -halves[node] : halves[node]);
      shapes[child].y = shapes[node].y + kLevelHeight;
    }
  }
  return {whole.right - whole.left + 2 * kMargin, lowest + kLeafHeight + kMargin};
}

std::string attribute(const std::string& name, long value) {
  return ' ' + name + "=\"" + std::to_string(value) + '"';
}

std::string text_at(long x, long y, std::string_view text, const std::string& style = {}) {
  if (text.empty()) return {};
  return "<text" + attribute("x", x) + attribute("y", y) + style + '>' + text::escape_xml(text) +
         "</text>";
}

std::string edge_svg(const Shape& from, const Shape& to, bool bit) {
  const long x = (from.x + to.x) / 2;
  const long y = (from.y + to.y) / 2 - 2;
  return "<line" + attribute("x1", from.x) + attribute("y1", from.y) + attribute("x2", to.x) +
         attribute("y2", to.y - 4) + R"( stroke="#7b8794" stroke-width="1.5"/><circle)" +
         attribute("cx", x) + attribute("cy", y) + R"( r="8" fill="#fff"/>)" +
         text_at(x, y + 4, bit ? "1" : "0", R"( font-size="12" fill="#b4380b")") + '\n';
}

std::string box_svg(const Shape& shape, long height, long corner, const std::string& style) {
  return "<rect" + attribute("x", shape.x - shape.radius) + attribute("y", shape.y - height / 2) +
         attribute("width", 2 * shape.radius) + attribute("height", height) +
         attribute("rx", corner) + style + "/>";
}

std::string leaf_svg(const Shape& shape, const std::string& bits) {
  const long symbol_y = shape.y + (shape.weight.empty() ? 5 : -3);
  return "<g><title>" + bits + "</title>" +
         box_svg(shape, kLeafHeight, 5, R"( fill="#dcecfb" stroke="#2b6cb0")") +
         text_at(shape.x, symbol_y, shape.symbol, R"( font-weight="bold")") +
         text_at(shape.x, shape.y + 14, shape.weight, R"( font-size="12")") +
         text_at(shape.x, shape.y + 34, shape.codeword, R"( font-size="11" fill="#b4380b")") +
         "</g>\n";
}

std::string branch_svg(const Shape& shape) {
  return box_svg(shape, 2 * kNodeRadius, kNodeRadius, R"( fill="#f3f5f7" stroke="#7b8794")") +
         text_at(shape.x, shape.y + 5, shape.weight) + '\n';
}

}  // namespace

std::string draw_svg(const Tree& tree, std::span<const CodeEntry> entries,
                     const ScaledWeights& weights) {
  if (tree.size() > kMaxDrawnNodes) {
    throw Error(ErrorKind::limit,
                "the tree has " + std::to_string(tree.size()) + " nodes, over the limit of " +
                    std::to_string(kMaxDrawnNodes) + " for SVG; export it as DOT");
  }
  std::vector<Shape> shapes = make_shapes(tree, entries, weights);
  const auto [width, height] = place(tree, shapes);
  std::string svg = R"(<svg xmlns="http://www.w3.org/2000/svg")" + attribute("width", width) +
                    attribute("height", height) + " viewBox=\"0 0 " + std::to_string(width) + ' ' +
                    std::to_string(height) +
                    R"(" font-family="monospace" font-size="14" text-anchor="middle" fill="#1f2933">
<title>Prefix code tree</title>
<rect width="100%" height="100%" fill="#fff"/>
)";
  // A node's edges go first, so that it and its children cover their ends.
  for (std::size_t node = 0; node < tree.size(); ++node) {
    for (const int bit : {0, 1}) {
      const std::uint32_t child = tree[node].children[bit];
      if (child != TreeNode::kNone) svg += edge_svg(shapes[node], shapes[child], bit == 1);
    }
    svg += tree[node].is_leaf() ? leaf_svg(shapes[node], entries[tree[node].entry].bits)
                                : branch_svg(shapes[node]);
  }
  return svg + "</svg>\n";
}

std::string draw_dot(const Tree& tree, std::span<const CodeEntry> entries,
                     const ScaledWeights& weights) {
  const std::vector<std::string> labels = weight_labels(tree, weights);
  std::string dot = "digraph code {\n  ordering=out;\n  edge [arrowhead=none];\n";
  for (std::size_t node = 0; node < tree.size(); ++node) {
    const std::string name = "  n" + std::to_string(node);
    if (tree[node].is_leaf()) {
      std::string label = visible(entries[tree[node].entry].symbol);
      if (!labels[node].empty()) label += '\n' + labels[node];
      dot += name + " [shape=box, label=" + dot_string(label) + "];\n";
    } else {
      dot += name + " [label=" + dot_string(labels[node]) + "];\n";
    }
    for (const int bit : {0, 1}) {
      const std::uint32_t child = tree[node].children[bit];
      if (child == TreeNode::kNone) continue;
      dot += name + " -> n" + std::to_string(child) + " [label=\"" + std::to_string(bit) + "\"];\n";
    }
  }
  return dot + "}\n";
}

}  // namespace voraz::code
