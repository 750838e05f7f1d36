// Compressed data that is read from its start, wherever it comes from.
#pragma once

#include <algorithm>
#include <cstdint>

#include "frame/buffer.hpp"
#include "voraz/archive.hpp"

namespace voraz::frame {

// Borrows what it is given.
class Input {
 public:
  Input() = default;
  explicit Input(Bytes data) : data_(data.data()), size_(data.size()) {}
  explicit Input(const Source& source) : source_(&source) {}
  Input(const ReadAt& read_at, std::uint64_t size) : read_at_(&read_at), size_(size) {}

  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  [[nodiscard]] bool is_stream() const { return source_ != nullptr; }

  [[nodiscard]] bool has_exactly(std::uint64_t size) const {
    return !is_stream() && size_ - offset_ == size;
  }

  // Fewer bytes only where the data ends. Unless they are in memory, they are read into `buffer`.
  Bytes take(std::size_t size, Buffer& buffer) {
    const Bytes taken = is_stream() ? buffer.fill(*source_, size) : at_offset(left(size), buffer);
    offset_ += taken.size();
    return taken;
  }

  // Not for streams. False if the data ends first.
  bool skip(std::size_t size) {
    const std::size_t skipped = left(size);
    offset_ += skipped;
    return skipped == size;
  }

 private:
  [[nodiscard]] std::size_t left(std::size_t at_most) const {
    return std::min<std::uint64_t>(at_most, size_ - offset_);
  }

  Bytes at_offset(std::size_t size, Buffer& buffer) const {
    return read_at_ != nullptr ? buffer.fill(*read_at_, offset_, size)
                               : Bytes(data_ + offset_, size);
  }

  const Byte* data_ = nullptr;
  const Source* source_ = nullptr;
  const ReadAt* read_at_ = nullptr;
  std::uint64_t size_ = 0;
  std::uint64_t offset_ = 0;
};

}  // namespace voraz::frame
