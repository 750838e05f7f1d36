#include "code/tree.hpp"

namespace voraz::code {

Tree grow_tree(std::span<const CodeEntry> entries) {
  Tree tree(1);
  for (std::uint32_t entry = 0; entry < entries.size(); ++entry) {
    std::uint32_t node = 0;
    for (const char bit : entries[entry].bits) {
      if (tree[node].children[bit - '0'] == TreeNode::kNone) {
        if (tree.size() == TreeNode::kNone) throw Error(ErrorKind::limit, "the code is too large");
        tree[node].children[bit - '0'] = static_cast<std::uint32_t>(tree.size());
        tree.emplace_back();
      }
      node = tree[node].children[bit - '0'];
    }
    if (node != 0) tree[node].entry = entry;
  }
  return tree;
}

}  // namespace voraz::code
