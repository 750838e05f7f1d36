// A buffered Source that knows its offset, and can step back over the inflater's look-ahead.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "voraz/compress.hpp"

namespace voraz::gzip {

class Input {
 public:
  static constexpr std::size_t kMaxRewind = 8;

  explicit Input(Source source) : source_(std::move(source)) {}

  // The bytes at hand, which are none only at the end.
  std::span<std::uint8_t> peek() {
    if (next_ == end_ && !ended_) refill();
    return {&buffer_[0] + next_, end_ - next_};
  }

  // The same, where the format demands more.
  std::span<std::uint8_t> require(std::string_view part) {
    if (peek().empty()) fail_truncated(part);
    return peek();
  }

  void restart() {
    buffer_offset_ = next_ = end_ = 0;
    ended_ = false;
  }

  void skip(std::size_t count) { next_ += count; }
  void rewind(std::size_t count) { next_ -= count; }
  [[nodiscard]] std::uint64_t offset() const { return buffer_offset_ + next_; }

  [[noreturn]] void fail_truncated(std::string_view part) const {
    throw Error(ErrorKind::truncated, "the gzip data is truncated: it ends at byte " +
                                          std::to_string(offset()) + ", inside " +
                                          std::string(part));
  }

 private:
  static constexpr std::size_t kCapacity = std::size_t{128} << 10;

  void refill() {
    const std::size_t kept = std::min(end_, kMaxRewind);
    std::memmove(&buffer_[0], &buffer_[end_ - kept], kept);
    buffer_offset_ += end_ - kept;
    next_ = end_ = kept;
    end_ += source_(std::as_writable_bytes(std::span(&buffer_[kept], kCapacity - kept)));
    ended_ = end_ == kept;
  }

  Source source_;
  std::unique_ptr<std::uint8_t[]> buffer_ =
      std::make_unique_for_overwrite<std::uint8_t[]>(kCapacity);
  std::uint64_t buffer_offset_ = 0;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
};

}  // namespace voraz::gzip
