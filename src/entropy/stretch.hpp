// What the encoder is told about a block. All of it is advice: wrong advice only costs size.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "entropy/context.hpp"
#include "voraz/compress.hpp"

namespace voraz::entropy {

// The elements from one index to the next along an array's outer axes, ascending. Unused are 0.
using Strides = std::array<std::uint32_t, 3>;

// An array of one kind of element. Bytes of no known kind have width 1 and the type `detect`.
struct Numbers {
  unsigned width = 1;
  Element element = {};
  Strides strides = {};

  [[nodiscard]] bool big_endian() const { return element.order == ByteOrder::big; }

  [[nodiscard]] bool may_be_floats() const {
    const ElementType type = element.type;
    return width > 1 && type != ElementType::int16 && type != ElementType::int32 &&
           type != ElementType::int64;
  }
};

// Part of a record. Fields with a packing come in pairs, which hold some bits each of the same
// values.
struct Field {
  std::uint32_t size;  // a multiple of the numbers' width
  Numbers numbers = {};
  kernels::BitPacking packing = {};
};

// At most kMaxFields.
using Record = std::span<const Field>;

constexpr std::size_t size_of(Record record) {
  std::size_t size = 0;
  for (const Field& field : record) size += field.size;
  return size;
}

// Bytes that have a counterpart in the base.
struct Match {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  BasePlace place;
};

// Part of a block that holds whole numbers or, if there are fields, whole records.
struct Stretch {
  std::size_t size;  // not zero
  Numbers numbers = {};
  Record record = {};
  std::span<const Match> matches = {};  // that overlap it, ascending, by offsets in the block
};

}  // namespace voraz::entropy
