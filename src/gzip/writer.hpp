// Huffman-only gzip. A member is kHeader, the encoded chunks in order, then ending(). Chunks share
// no state and end on byte boundaries, so threads can code them apart.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "gzip/block.hpp"
#include "gzip/crc32.hpp"
#include "kernels/kernels.hpp"

namespace voraz::gzip {

inline constexpr std::size_t kMaxChunkSize = std::size_t{512} << 10;
// Blocks are made of whole pieces. Shorter ones follow the data more closely, but cost more to
// plan.
inline constexpr std::size_t kPieceSize = std::size_t{8} << 10;

// DEFLATE, with no name, no time and an unknown operating system.
inline constexpr std::array<std::uint8_t, 10> kHeader = {0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF};
inline constexpr std::size_t kEndingSize = 10;

// At worst each piece is a stored block, and an empty one follows.
constexpr std::size_t chunk_overhead(std::size_t size) {
  constexpr std::size_t kStoredOverhead = 6;
  return kStoredOverhead * (size / kPieceSize + 2);
}

// The output, and scratch space for a coded block that turns out longer than a stored one.
constexpr std::size_t chunk_room(std::size_t size) {
  return size + chunk_overhead(size) + 2 * std::min(size, kGuardedBytes) + 64;
}

// Codes at most kMaxChunkSize bytes as DEFLATE blocks, none of them final. `output` has room for
// chunk_room(input.size()) bytes. Returns the bytes written. `pairs` is working memory, which is
// allocated if it is null.
std::size_t encode_chunk(std::span<const std::uint8_t> input, std::uint8_t* output,
                         const kernels::Kernels& kernels = kernels::active(),
                         kernels::PairTable* pairs = nullptr);

// An empty final block, then the CRC-32 and the size of the whole input.
std::array<std::uint8_t, kEndingSize> ending(std::uint32_t crc, std::uint64_t size);

}  // namespace voraz::gzip
