// Says what damaged data holds at any offset, without trusting anything around it.
#pragma once

#include <cstdint>
#include <optional>

#include "frame/index.hpp"

namespace voraz::frame {

class Probe {
 public:
  Probe(const ReadAt& read_at, std::uint64_t size) : read_at_(read_at), size_(size) {}

  // Empty if the data ends first. Valid until the next call.
  Bytes bytes_at(std::uint64_t offset, std::size_t size);
  bool holds(std::uint64_t offset, std::uint64_t value);

  // Any ten bytes that are not all zero.
  std::optional<BlockHeader> header_at(std::uint64_t offset);
  // A block that decodes. Its number is whichever makes its checksum hold. Its payload is not kept.
  std::optional<Block> block_at(std::uint64_t offset, const Opening& opening);
  // An intact opening or base record, or both, and where that ends.
  std::optional<Opening> opening_at(std::uint64_t offset, std::uint64_t& end);
  // An intact trailer, whose index starts no earlier than `earliest`.
  std::optional<Trailer> trailer_at(std::uint64_t offset, std::uint64_t earliest);
  // Whether an index that starts here is followed by this size, whatever its checksum says.
  bool trailer_states(std::uint64_t index_start, std::uint64_t size);

  // Data can look like the start of a large block at every byte, so a search keeps to an allowance.
  bool can_afford(std::uint64_t offset);

 private:
  const ReadAt& read_at_;
  std::uint64_t size_;
  // It reads ahead, so that trying every byte is cheap.
  std::uint64_t window_start_ = 0;
  Bytes window_;
  Buffer window_buffer_;
  entropy::Context context_;
  Buffer room_;
  std::uint64_t work_ = 0;  // in bytes
};

}  // namespace voraz::frame
