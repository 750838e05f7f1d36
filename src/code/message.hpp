#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "code/tree.hpp"

namespace voraz::code {

// Encodes and decodes with a prefix-free code, whose entries must outlive it.
class MessageCoder {
 public:
  explicit MessageCoder(std::span<const CodeEntry> entries);

  [[nodiscard]] std::string encode(std::string_view message) const;
  [[nodiscard]] std::string encode(std::span<const std::string> symbols) const;
  // Indices of entries.
  [[nodiscard]] std::vector<std::uint32_t> decode(std::string_view bits) const;

  // Whether messages have a space between their symbols: some are words, and none is the space.
  [[nodiscard]] bool spaced() const { return spaced_; }
  [[nodiscard]] const Tree& tree() const { return tree_; }

 private:
  [[nodiscard]] const CodeEntry* longest_match(std::string_view text) const;
  [[nodiscard]] Error no_code(std::string_view symbol, std::size_t position) const;

  Tree tree_;
  std::unordered_map<std::string_view, const CodeEntry*> by_symbol_;
  std::vector<std::size_t> symbol_sizes_;  // distinct, descending
  bool spaced_ = false;
};

}  // namespace voraz::code
