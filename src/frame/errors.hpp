// What users are told about frames that cannot be restored.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "frame/format.hpp"

namespace voraz::frame {

// "the data is damaged: PART at byte OFFSET FAULT"
[[noreturn]] void fail_damaged(std::string_view part, std::uint64_t offset, std::string_view fault);
[[noreturn]] void fail_truncated(std::string_view part, std::uint64_t end);
[[noreturn]] void fail_limit(std::uint64_t max_size);

// Returns the frame's version, or throws. `start` is short only where the data ends.
unsigned check_opening(Bytes start, std::uint64_t offset);

}  // namespace voraz::frame
