// Where the tensors of a safetensors, .npy or GGUF file lie, according to its header.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "entropy/stretch.hpp"
#include "voraz/archive.hpp"
#include "voraz/compress.hpp"

namespace voraz::layout {

// A header past any of these limits counts as malformed. The first is that of safetensors.
inline constexpr std::size_t kMaxHeaderSize = 100'000'000;
inline constexpr std::size_t kMaxDepth = 64;  // of JSON values, GGUF arrays and .npy records
inline constexpr std::size_t kMaxRank = 64;

// The bytes of one nonempty tensor. The type is `bytes` for one-byte types, and `detect` for those
// with no width of 1, 2, 4 or 8 bytes. A complex number counts as its two parts.
struct Region {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  Element element;
  entropy::Strides strides = {};
  entropy::Record record = {};  // if it is an array of records, such as ggml's blocks

  friend bool operator==(const Region& a, const Region& b) {
    return a.offset == b.offset && a.size == b.size && a.element == b.element;
  }
};

// No offset + size overflows, but the file may end before its header says that it does.
struct Header {
  Contents contents;
  std::vector<Region> regions;              // ascending and disjoint
  std::vector<entropy::Field> fields = {};  // if the one region is an array of records of its own
};

// Without a header, `wanted` is 0 if the data is malformed or in no known format. Otherwise it
// exceeds the prefix's size: call again with that many bytes or, as it may pass the end of the
// file, with all that there are. It comes from the data, so let buffers grow as bytes arrive.
struct Parsed {
  std::optional<Header> header;
  std::size_t wanted = 0;
};

// `regions` leaves the contents empty and keeps no names, so it does not refuse a repeated one.
enum class Detail { regions, everything };

// Never throws on bad input. Once a prefix has settled the answer, a longer one gives the same.
Parsed parse_header(std::span<const std::byte> prefix, Detail detail);

}  // namespace voraz::layout
