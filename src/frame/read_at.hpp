// A ReadAt for memory, and one for a file.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "frame/format.hpp"
#include "system/file.hpp"
#include "voraz/archive.hpp"

namespace voraz::frame {

// Borrows the bytes.
inline ReadAt read_from(Bytes memory) {
  return [memory](std::uint64_t offset, std::span<std::byte> buffer) {
    std::copy_n(memory.subspan(offset).begin(), buffer.size(), as_writable_octets(buffer).begin());
  };
}

inline ReadAt read_from(std::shared_ptr<const file::Reader> reader) {
  return [file = std::move(reader)](std::uint64_t offset, std::span<std::byte> buffer) {
    file->read_at(offset, buffer);
  };
}

}  // namespace voraz::frame
