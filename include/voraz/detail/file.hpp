// Reading files, for the command and the Python package. Not part of the stable API.
//
// Calls carry on after an interruption, and wait if the descriptor is in non-blocking mode.
// Failures are ErrorKind::io. Both libraries have these functions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>

#include "voraz/error.hpp"
#include "voraz/export.h"

namespace voraz::file {

inline constexpr std::uint64_t kNoLimit = std::numeric_limits<std::uint64_t>::max();

// Fills some of the buffer and returns how much. Returns 0 only at the end.
VORAZ_API std::size_t read_some(int descriptor, std::span<std::byte> buffer);

// Fills the buffer unless the file ends first, and returns how much. The file's position stays.
VORAZ_API std::size_t read_at(int descriptor, std::uint64_t offset, std::span<std::byte> buffer);

// All that `source` gives until it returns 0. More than `limit` bytes are ErrorKind::limit, and
// are refused unread if `expected_size` foretells them.
VORAZ_API std::string read_all(const std::function<std::size_t(std::span<std::byte>)>& source,
                               std::optional<std::uint64_t> expected_size = std::nullopt,
                               std::uint64_t limit = kNoLimit);

// The same for a file or pipe. Only here do messages about reading name the file.
VORAZ_API std::string read_all(const std::filesystem::path& path, std::uint64_t limit = kNoLimit);

}  // namespace voraz::file
