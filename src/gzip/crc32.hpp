// The CRC-32 of RFC 1952.
#pragma once

#include <cstdint>
#include <span>

namespace voraz::gzip {

// Continues `crc`, which is 0 at the start.
std::uint32_t crc32(std::span<const std::uint8_t> data, std::uint32_t crc = 0);

// The CRC of A followed by B.
std::uint32_t crc32_combine(std::uint32_t crc_a, std::uint32_t crc_b, std::uint64_t size_b);

}  // namespace voraz::gzip
