#pragma once

#include <algorithm>
#include <memory>
#include <new>
#include <span>

#include "frame/format.hpp"
#include "voraz/archive.hpp"

namespace voraz::frame {

// Moves as many bytes as fit from the front of `from`.
inline std::size_t take_into(Bytes& from, std::span<std::byte> to) {
  const std::size_t size = std::min(from.size(), to.size());
  std::copy_n(from.begin(), size, as_writable_octets(to).begin());
  from = from.subspan(size);
  return size;
}

// Fills the room, unless the source ends first.
inline Bytes fill(const Source& source, std::span<Byte> room) {
  std::size_t filled = 0;
  while (filled < room.size()) {
    const std::size_t got = source(std::as_writable_bytes(room.subspan(filled)));
    if (got == 0) break;
    if (got > room.size() - filled) {
      throw Error(ErrorKind::invalid_argument, "the source claims more bytes than were asked for");
    }
    filled += got;
  }
  return room.first(filled);
}

// Reusable memory that, unlike a vector, is not cleared first.
class Buffer {
 public:
  // Earlier contents are lost if it has to grow.
  std::span<Byte> sized(std::size_t size) {
    if (size > capacity_) {
      memory_.reset(new (kLine) Byte[size]);
      capacity_ = size;
    }
    return {memory_.get(), size};
  }

  Bytes fill(const Source& source, std::size_t size) { return frame::fill(source, sized(size)); }

  Bytes fill(const ReadAt& read_at, std::uint64_t offset, std::size_t size) {
    const std::span<Byte> room = sized(size);
    if (size > 0) read_at(offset, std::as_writable_bytes(room));
    return room;
  }

 private:
  static constexpr std::align_val_t kLine{64};

  struct Free {
    void operator()(Byte* memory) const { operator delete[](memory, kLine); }
  };

  std::unique_ptr<Byte[], Free> memory_;
  std::size_t capacity_ = 0;
};

}  // namespace voraz::frame
