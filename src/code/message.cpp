#include "code/message.hpp"

#include <set>

#include "text/encoding.hpp"
#include "text/escape.hpp"

namespace voraz::code {
namespace {

constexpr std::string_view kWhiteSpace = " \t\r\n";

bool is_white(char c) { return kWhiteSpace.find(c) != std::string_view::npos; }

std::string_view first_character(std::string_view text) {
  return text.substr(0, text::first_character(text).size);
}

// Positions count characters from 1, as an editor's columns do.
std::size_t position_of(std::string_view text, std::size_t offset) {
  std::size_t position = 1;
  for (std::size_t i = 0; i < offset; i += first_character(text.substr(i)).size()) ++position;
  return position;
}

Error bad_bits(std::size_t offset, const std::string& cause) {
  return {ErrorKind::bad_input,
          "position " + std::to_string(offset + 1) + " of the bits: " + cause};
}

}  // namespace

MessageCoder::MessageCoder(std::span<const CodeEntry> entries) : tree_(grow_tree(entries)) {
  std::set<std::size_t> sizes;
  by_symbol_.reserve(entries.size());
  for (const CodeEntry& entry : entries) {
    by_symbol_.emplace(entry.symbol, &entry);
    if (entry.bits.empty()) continue;
    sizes.insert(entry.symbol.size());
    spaced_ |= first_character(entry.symbol).size() < entry.symbol.size();
  }
  symbol_sizes_.assign(sizes.rbegin(), sizes.rend());
  if (by_symbol_.contains(" ")) spaced_ = false;
}

const CodeEntry* MessageCoder::longest_match(std::string_view text) const {
  for (const std::size_t size : symbol_sizes_) {
    if (size > text.size()) continue;
    const auto found = by_symbol_.find(text.substr(0, size));
    if (found != by_symbol_.end() && !found->second->bits.empty()) return found->second;
  }
  return nullptr;
}

Error MessageCoder::no_code(std::string_view symbol, std::size_t position) const {
  return {ErrorKind::bad_input, "position " + std::to_string(position) +
                                    " of the message: " + text::quote(symbol) + " has no code" +
                                    (by_symbol_.contains(symbol) ? ", as its weight is zero" : "")};
}

std::string MessageCoder::encode(std::string_view message) const {
  std::string bits;
  for (std::size_t at = 0; at < message.size();) {
    const std::string_view rest = message.substr(at);
    if (const CodeEntry* entry = longest_match(rest)) {
      bits += entry->bits;
      at += entry->symbol.size();
    } else if (spaced_ && is_white(rest[0])) {
      ++at;
    } else {
      const std::string_view word = rest.substr(0, rest.find_first_of(kWhiteSpace));
      throw no_code(spaced_ ? word : first_character(rest), position_of(message, at));
    }
  }
  return bits;
}

std::string MessageCoder::encode(std::span<const std::string> symbols) const {
  std::string bits;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const auto found = by_symbol_.find(symbols[i]);
    if (found == by_symbol_.end() || found->second->bits.empty()) throw no_code(symbols[i], i + 1);
    bits += found->second->bits;
  }
  return bits;
}

std::vector<std::uint32_t> MessageCoder::decode(std::string_view bits) const {
  std::vector<std::uint32_t> decoded;
  std::uint32_t node = 0;
  std::size_t start = 0;
  for (std::size_t at = 0; at < bits.size(); ++at) {
    if (is_white(bits[at])) continue;
    if (bits[at] != '0' && bits[at] != '1') {
      throw bad_bits(at, text::quote(first_character(bits.substr(at))) + " is neither 0 nor 1");
    }
    if (node == 0) start = at;
    node = tree_[node].children[bits[at] - '0'];
    if (node == TreeNode::kNone) {
      throw bad_bits(start,
                     "no codeword begins with " + text::quote(bits.substr(start, at + 1 - start)));
    }
    if (tree_[node].is_leaf()) {
      decoded.push_back(tree_[node].entry);
      node = 0;
    }
  }
  if (node != 0) {
    throw bad_bits(start, "they end inside a codeword, after " + text::quote(bits.substr(start)));
  }
  return decoded;
}

}  // namespace voraz::code
