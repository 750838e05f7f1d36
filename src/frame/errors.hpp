// What users are told about input that cannot be restored.
#pragma once

#include <cstdint>
#include <string_view>

#include "frame/format.hpp"

namespace voraz::frame {

// "the data is damaged: PART at byte OFFSET FAULT"
[[noreturn]] void fail_damaged(std::string_view part, std::uint64_t offset, std::string_view fault);
[[noreturn]] void fail_truncated(std::string_view part, std::uint64_t end);
[[noreturn]] void fail_limit(std::uint64_t max_size);
[[noreturn]] void fail_output_too_small(std::size_t capacity);

bool is_gzip(Bytes start);

// Throws unless `start`, which is shorter than kOpening only where the data ends, opens a frame.
void check_opening(Bytes start, std::uint64_t offset);

}  // namespace voraz::frame
