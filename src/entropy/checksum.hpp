// The CRC-32C of a block, taken piece by piece while coding has each piece in cache.
#pragma once

#include <cstdint>

#include "entropy/census.hpp"

namespace voraz::entropy {

// The decoder covers a block from its start, and the encoder from its end. Bytes that are already
// covered are passed over, so work that is done again is not summed again.
class BlockChecksum {
 public:
  explicit BlockChecksum(Bytes block) : first_(block.data()), end_(block.data() + block.size()) {}

  void cover_to(const Byte* end);
  void cover_from(const Byte* first);

  // The CRC's register after the whole block, which is not yet inverted.
  std::uint32_t finish();

 private:
  static constexpr std::uint32_t kOne = 0x80000000;  // as a reflected polynomial

  const Byte* first_;  // of the bytes not covered
  const Byte* end_;
  std::uint32_t before_ = 0xFFFFFFFF;  // the register at first_
  std::uint32_t after_ = 0;            // what the bytes from end_ on add to the result
  std::uint32_t shift_ = kOne;         // x to the number of their bits
};

}  // namespace voraz::entropy
