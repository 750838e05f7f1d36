// A prepared file is a row of sections: arrays as they lie in memory, each followed by its CRC-32C.
#pragma once

#include <isa-l/crc.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "paths/big_array.hpp"
#include "paths/prepared_file.hpp"

namespace voraz::paths {

static_assert(std::endian::native == std::endian::little, "Voraz needs a little-endian CPU");

// A piece is still in the cache when its checksum is taken.
inline constexpr std::size_t kPieceBytes = std::size_t{1} << 18;

inline std::uint32_t extend_crc(std::uint32_t crc, std::span<const std::byte> piece) {
  auto* const bytes =
      const_cast<unsigned char*>(reinterpret_cast<const unsigned char*>(piece.data()));
  return ~crc32_iscsi(bytes, static_cast<int>(piece.size()), ~crc);
}

[[noreturn]] inline void refuse_prepared(std::string_view cause) {
  throw Error(ErrorKind::damaged,
              "the prepared graph is damaged: " + std::string(cause) + "; prepare it again");
}

class SectionWriter {
 public:
  using Write = std::function<void(std::span<const std::byte>)>;

  explicit SectionWriter(const Write& write) : write_(write) {}

  void append(std::span<const std::byte> bytes) {
    while (!bytes.empty()) {
      const auto part = bytes.first(std::min(bytes.size(), kPieceBytes - piece_.size()));
      piece_.insert(piece_.end(), part.begin(), part.end());
      bytes = bytes.subspan(part.size());
      if (piece_.size() == kPieceBytes) flush();
    }
  }

  void end_section() {
    flush();
    write_(std::as_bytes(std::span(&crc_, 1)));
    crc_ = 0;
  }

  // T must have no padding.
  template <class T>
  void array(std::span<const T> items) {
    append(std::as_bytes(items));
    end_section();
  }

  // Two sections: the lengths, and the bytes. `text(i)` is called twice for each.
  template <class Text>
  void texts(std::size_t count, const Text& text) {
    std::vector<std::uint32_t> lengths(count);
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::size_t length = text(i).size();
      if (length > UINT32_MAX) throw Error(ErrorKind::limit, "a name is longer than 4 GiB");
      lengths[i] = static_cast<std::uint32_t>(length);
    }
    array<std::uint32_t>(lengths);
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::string& item = text(i);
      append(std::as_bytes(std::span(item)));
    }
    end_section();
  }

 private:
  void flush() {
    if (piece_.empty()) return;
    crc_ = extend_crc(crc_, piece_);
    write_(piece_);
    piece_.clear();
  }

  const Write& write_;
  std::vector<std::byte> piece_;
  std::uint32_t crc_ = 0;
};

class SectionReader {
 public:
  struct Texts {
    BigArray<char> bytes;
    std::vector<std::string_view> items;
  };

  SectionReader(std::uint64_t size, const ReadAt& read_at) : size_(size), read_at_(read_at) {}

  [[nodiscard]] bool at_end() const { return offset_ == size_; }

  // Allocates nothing until it knows that the file is long enough.
  template <class T>
  BigArray<T> array(std::uint64_t count) {
    std::uint32_t stored = 0;
    const std::uint64_t left = size_ - offset_;
    if (left < sizeof stored || count > (left - sizeof stored) / sizeof(T)) {
      throw Error(ErrorKind::truncated, "the prepared graph is cut short; prepare it again");
    }
    const std::uint64_t start = offset_;
    BigArray<T> items(count);
    std::uint32_t crc = 0;
    for (std::span<std::byte> rest = std::as_writable_bytes(items.span()); !rest.empty();) {
      const std::span<std::byte> piece = rest.first(std::min(rest.size(), kPieceBytes));
      read(piece);
      crc = extend_crc(crc, piece);
      rest = rest.subspan(piece.size());
    }
    read(std::as_writable_bytes(std::span(&stored, 1)));
    if (stored != crc) {
      refuse_prepared("the section at byte " + std::to_string(start) + " fails its checksum");
    }
    return items;
  }

  Texts texts(std::uint32_t count) {
    const BigArray<std::uint32_t> lengths = array<std::uint32_t>(count);
    Texts texts;
    texts.bytes =
        array<char>(std::accumulate(lengths.data(), lengths.data() + count, std::uint64_t{0}));
    texts.items.reserve(count);
    const char* next = texts.bytes.data();
    for (const std::uint32_t length : lengths.span()) {
      texts.items.emplace_back(next, length);
      next += length;
    }
    return texts;
  }

  std::vector<std::string> strings(std::uint32_t count) {
    const Texts found = texts(count);
    return {found.items.begin(), found.items.end()};
  }

 private:
  void read(std::span<std::byte> buffer) {
    read_at_(offset_, buffer);
    offset_ += buffer.size();
  }

  std::uint64_t size_;
  const ReadAt& read_at_;
  std::uint64_t offset_ = 0;
};

}  // namespace voraz::paths
