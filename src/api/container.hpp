// Tells .vrz from gzip, and both from what Voraz does not read.
#pragma once

#include "frame/format.hpp"
#include "voraz/archive.hpp"

namespace voraz::api {

using frame::Bytes;

enum class Container { vrz, gzip };

inline constexpr std::size_t kSignatureSize = 5;

// `start` has at least kSignatureSize bytes, or else all of the data. Throws ErrorKind::foreign,
// and names the format if it is a well-known one.
Container identify(Bytes start);
Container identify(const ReadAt& read_at, std::uint64_t size);

[[noreturn]] void fail_output_too_small(std::size_t capacity);

}  // namespace voraz::api
