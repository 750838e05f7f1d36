// A slow reader of literal-only DEFLATE blocks, written from RFC 1951 and sharing nothing with the
// writer. It reports each block's structure, and throws at anything else.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace voraz::test {

struct DeflateBlock {
  bool final = false;
  bool stored = false;
  std::size_t size = 0;
  std::size_t first_bit = 0;
  std::vector<unsigned> literal_lengths;
  std::vector<unsigned> distance_lengths;
};

class BlockWalker {
 public:
  explicit BlockWalker(std::string_view data) : data_(data) {}

  // The last block must end exactly where the data does.
  std::vector<DeflateBlock> blocks() {
    std::vector<DeflateBlock> result;
    while (position_ < 8 * data_.size()) {
      DeflateBlock& block = result.emplace_back();
      block.first_bit = position_;
      block.final = bits(1) == 1;
      const unsigned type = bits(2);
      require(type == 0 || type == 2, "neither stored nor dynamic");
      block.stored = type == 0;
      block.size = block.stored ? read_stored() : read_dynamic(block);
    }
    require(position_ == 8 * data_.size(), "a block runs past the end");
    return result;
  }

 private:
  using Code = std::map<unsigned, unsigned>;  // from a codeword, led by a 1, to its symbol

  static void require(bool condition, const char* fault) {
    if (!condition) throw std::runtime_error(fault);
  }

  static Code complete_code(const std::vector<unsigned>& lengths) {
    Code code;
    unsigned word = 1;
    for (unsigned length = 1; length <= 15; ++length) {
      word *= 2;
      for (unsigned symbol = 0; symbol < lengths.size(); ++symbol) {
        if (lengths[symbol] == length) code[word++] = symbol;
      }
    }
    require(word == 1U << 16, "the code is not complete");
    return code;
  }

  unsigned bits(unsigned count) {
    unsigned value = 0;
    for (unsigned i = 0; i < count; ++i, ++position_) {
      value |= (static_cast<std::uint8_t>(data_.at(position_ / 8)) >> position_ % 8 & 1U) << i;
    }
    return value;
  }

  unsigned symbol(const Code& code) {
    unsigned word = 1;
    while (!code.contains(word)) word = 2 * word + bits(1);
    return code.at(word);
  }

  std::size_t read_stored() {
    require(bits(-position_ % 8) == 0, "the padding is not zero");
    const unsigned size = bits(16);
    require(bits(16) == (size ^ 0xFFFF), "the size and its complement differ");
    position_ += 8 * size;
    return size;
  }

  std::size_t read_dynamic(DeflateBlock& block) {
    const unsigned literals = bits(5) + 257;
    const unsigned distances = bits(5) + 1;
    const unsigned listed = bits(4) + 4;
    constexpr unsigned kOrder[] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                   11, 4,  12, 3, 13, 2, 14, 1, 15};
    std::vector<unsigned> length_lengths(19);
    for (unsigned i = 0; i < listed; ++i) length_lengths[kOrder[i]] = bits(3);
    const Code length_code = complete_code(length_lengths);

    std::vector<unsigned> lengths;
    while (lengths.size() < literals + distances) {
      const unsigned token = symbol(length_code);
      if (token < 16) lengths.push_back(token);
      if (token == 16) lengths.insert(lengths.end(), 3 + bits(2), lengths.at(lengths.size() - 1));
      if (token == 17) lengths.insert(lengths.end(), 3 + bits(3), 0);
      if (token == 18) lengths.insert(lengths.end(), 11 + bits(7), 0);
    }
    block.literal_lengths.assign(lengths.begin(), lengths.begin() + literals);
    block.distance_lengths.assign(lengths.begin() + literals, lengths.end());

    const Code code = complete_code(block.literal_lengths);
    std::size_t size = 0;
    for (unsigned next = symbol(code); next != 256; next = symbol(code), ++size) {
      require(next < 256, "a match");
    }
    return size;
  }

  std::string_view data_;
  std::size_t position_ = 0;
};

}  // namespace voraz::test
