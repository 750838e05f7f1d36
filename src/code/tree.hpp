#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "voraz/code.hpp"

namespace voraz::code {

struct TreeNode {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  std::array<std::uint32_t, 2> children = {kNone, kNone};
  std::uint32_t entry = kNone;  // set at leaves

  [[nodiscard]] bool is_leaf() const { return entry != kNone; }
};

// The root is first, and parents come before their children.
using Tree = std::vector<TreeNode>;

// The code must be prefix-free.
Tree grow_tree(std::span<const CodeEntry> entries);

}  // namespace voraz::code
