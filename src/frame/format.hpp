// The framing of a .vrz file. docs/format.md is the specification.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "entropy/census.hpp"
#include "entropy/format.hpp"

namespace voraz::frame {

using entropy::Bytes;

// Every block of a frame has this size, but for the last, which is shorter and may be empty.
inline constexpr std::size_t kBlockSize = entropy::kMaxBlockSize;

inline constexpr Byte kVersion = 1;
inline constexpr std::size_t kMagicSize = 4;
inline constexpr std::array<Byte, kMagicSize + 1> kOpening = {0x89, 'V', 'R', 'Z', kVersion};

inline constexpr std::size_t kIndexEntrySize = 8;  // payload size, block checksum
inline constexpr std::size_t kTrailerSize = 12;    // restored size, index checksum

// An empty last block has no entry.
constexpr std::uint64_t indexed_blocks(std::uint64_t frame_size) {
  return frame_size / kBlockSize + (frame_size % kBlockSize != 0 ? 1 : 0);
}

struct BlockHeader {
  static constexpr std::size_t kSizesSize = 6;
  static constexpr std::size_t kSize = kSizesSize + 4;

  std::uint32_t size = 0;
  std::uint32_t payload_size = 0;
  std::uint32_t checksum = 0;

  static BlockHeader read(const Byte* from) {
    const auto sizes = load<std::uint64_t>(from);
    return {static_cast<std::uint32_t>(sizes & 0xFFFFFF),
            static_cast<std::uint32_t>(sizes >> 24 & 0xFFFFFF),
            load<std::uint32_t>(from + kSizesSize)};
  }

  void write(Byte* to) const {
    store(to, size | std::uint64_t{payload_size} << 24);
    store(to + kSizesSize, checksum);
  }

  [[nodiscard]] std::uint64_t index_entry() const {
    return payload_size | std::uint64_t{checksum} << 32;
  }

  friend bool operator==(const BlockHeader&, const BlockHeader&) = default;
};

inline Bytes as_octets(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const Byte*>(bytes.data()), bytes.size()};
}

inline std::span<Byte> as_writable_octets(std::span<std::byte> bytes) {
  return {reinterpret_cast<Byte*>(bytes.data()), bytes.size()};
}

}  // namespace voraz::frame
