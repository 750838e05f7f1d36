// What surrounds the DEFLATE data in a gzip member (RFC 1952, 2.3).
#pragma once

#include <cstdint>
#include <string>

#include "gzip/input.hpp"

namespace voraz::gzip {

// Reads a header, and passes over its optional fields whatever their length. Returns false if the
// input ends instead, after at least one member and any zero padding.
bool read_member_header(Input& input);

// Reads a trailer and compares it with what was restored.
void read_member_trailer(Input& input, std::uint32_t crc, std::uint64_t size);

[[noreturn]] void fail_damaged(std::uint64_t offset, const std::string& cause);

}  // namespace voraz::gzip
