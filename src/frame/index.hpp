// The blocks of every frame, found from the end of the data through each frame's index.
#pragma once

#include <cstdint>
#include <vector>

#include "frame/format.hpp"
#include "voraz/archive.hpp"

namespace voraz::frame {

struct IndexedBlock {
  BlockHeader header;
  std::uint64_t number;
  std::uint64_t offset;           // of the header, in the compressed data
  std::uint64_t restored_offset;  // over all frames
};

struct Index {
  std::vector<IndexedBlock> blocks;  // none is empty
  std::uint64_t frame_count = 0;
  std::uint64_t size = 0;
};

Index read_index(const ReadAt& read_at, std::uint64_t compressed_size);

}  // namespace voraz::frame
