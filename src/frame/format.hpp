// The framing of a .vrz file. docs/format.md is the specification.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <span>

#include "entropy/census.hpp"
#include "entropy/context.hpp"
#include "entropy/format.hpp"

namespace voraz::frame {

using entropy::Bytes;

// Every block of a frame has this size, but for the last, which is shorter and may be empty.
inline constexpr std::size_t kBlockSize = entropy::kMaxBlockSize;

inline constexpr std::array<Byte, 4> kMagic = {0x89, 'V', 'R', 'Z'};
inline constexpr std::size_t kOpeningSize = kMagic.size() + 1;  // with the version

// In a frame with a base, this ends the payload of every block that is not empty.
inline constexpr std::size_t kStoredChecksumSize = 4;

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

  [[nodiscard]] bool is_possible(bool has_base) const {
    const std::size_t least = has_base && size > 0 ? kStoredChecksumSize : 0;
    return size <= kBlockSize && payload_size >= least && payload_size <= size + least;
  }

  [[nodiscard]] bool ends_frame() const { return size < kBlockSize; }
  [[nodiscard]] std::size_t stored_size() const { return kSize + payload_size; }

  [[nodiscard]] std::uint64_t index_entry() const {
    return payload_size | std::uint64_t{checksum} << 32;
  }

  friend bool operator==(const BlockHeader&, const BlockHeader&) = default;
};

inline constexpr std::size_t kMaxStoredBlock =
    BlockHeader::kSize + kBlockSize + kStoredChecksumSize;
inline constexpr std::size_t kSmallestFrame = kOpeningSize + BlockHeader::kSize + kTrailerSize;

constexpr bool is_known_version(unsigned version) {
  return version >= 1 && version <= entropy::kLatestVersion;
}

// Whether `start` is the magic, or as much of it as fits.
inline bool opens_like_a_frame(Bytes start) {
  return std::equal(start.begin(), start.begin() + std::min(start.size(), kMagic.size()),
                    kMagic.begin());
}

inline bool is_all_zero(Bytes bytes) {
  return bytes.empty() ||
         (bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

inline Bytes as_octets(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const Byte*>(bytes.data()), bytes.size()};
}

inline std::span<Byte> as_writable_octets(std::span<std::byte> bytes) {
  return {reinterpret_cast<Byte*>(bytes.data()), bytes.size()};
}

}  // namespace voraz::frame
