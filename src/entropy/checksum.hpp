// The CRC-32C of a block, taken piece by piece while coding has each piece in cache.
#pragma once

#include <cstdint>

#include "entropy/census.hpp"
#include "entropy/format.hpp"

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
  // Less is left for the next call, which bounds the number of pieces.
  static constexpr std::size_t kMinPiece = 4096;

  struct Piece {
    std::uint32_t size;
    std::uint32_t sum;  // from a register of zero
  };

  const Byte* first_;  // of the bytes not covered
  const Byte* end_;
  std::uint32_t before_ = 0xFFFFFFFF;  // the register at first_
  std::size_t piece_count_ = 0;
  Piece pieces_[kMaxBlockSize / kMinPiece];  // from end_ on, the last first
};

}  // namespace voraz::entropy
