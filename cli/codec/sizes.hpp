// Sizes as people type them: "4096", "64K", "2GiB" (powers of 1024) or "10MB" (powers of 1000).
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace voraz::cli {

struct ByteRange {
  std::uint64_t offset = 0;
  std::uint64_t length = 0;
};

// Both are empty if the text is malformed, or a number does not fit in 64 bits.
std::optional<std::uint64_t> parse_size(std::string_view text);
std::optional<ByteRange> parse_range(std::string_view text);  // "OFFSET:LENGTH"

}  // namespace voraz::cli
