// The blocks of every frame, found from the end of the data through each frame's index.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frame/block.hpp"
#include "frame/buffer.hpp"
#include "voraz/archive.hpp"

namespace voraz::frame {

struct IndexedFrame {
  Opening opening;
  std::uint64_t restored_offset = 0;
};

struct IndexedBlock {
  BlockHeader header;
  std::uint32_t frame = 0;
  std::uint64_t number = 0;
  std::uint64_t offset = 0;           // of the header, in the compressed data
  std::uint64_t restored_offset = 0;  // over all frames

  [[nodiscard]] std::uint64_t restored_end() const { return restored_offset + header.size; }
};

struct Index {
  // The first block that ends after this offset in the restored data.
  [[nodiscard]] std::vector<IndexedBlock>::const_iterator find(std::uint64_t offset) const;
  // Reads a block into `buffer`.
  [[nodiscard]] Block load(const IndexedBlock& indexed, const ReadAt& read_at,
                           Buffer& buffer) const;
  [[nodiscard]] std::vector<std::uint64_t> frame_starts() const;

  std::vector<IndexedFrame> frames;
  std::vector<IndexedBlock> blocks;  // none is empty
  std::uint64_t size = 0;
  std::uint64_t padding = 0;
  std::vector<std::string> warnings;
};

// Where an index is of no use, this walks the blocks, and warns.
Index read_index(const ReadAt& read_at, std::uint64_t compressed_size);

// One frame's index and trailer, whose checksum holds.
struct Trailer {
  [[nodiscard]] std::uint64_t last_number() const { return size / kBlockSize; }
  // An empty last block has no entry, so its checksum is given as 0.
  [[nodiscard]] BlockHeader header(std::uint64_t number) const;

  std::uint64_t start = 0;
  std::uint64_t end = 0;
  std::uint64_t size = 0;  // restored
  std::vector<std::uint64_t> entries;
};

std::optional<Trailer> read_trailer(const ReadAt& read_at, std::uint64_t end);
// Looks past any zeros at the end of the data.
std::optional<Trailer> read_last_trailer(const ReadAt& read_at, std::uint64_t compressed_size);
// Where those zeros start.
std::uint64_t end_of_nonzero(const ReadAt& read_at, std::uint64_t compressed_size);

}  // namespace voraz::frame
