// The fields of records, and small values that are packed several to a byte.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// A field is copied in pieces of a constant size, the last of which may overlap the one before.
inline void copy_fields(const Byte* from, std::size_t from_stride, Byte* to, std::size_t to_stride,
                        std::size_t size, std::size_t count) {
  with_at_least<1, 2, 4, 8, 16, 32>(size / 2 + 1, [&](auto piece) {
    const std::size_t last = size - piece;
    if (last == 0) {
      for (std::size_t i = 0; i < count; ++i) {
        std::memcpy(to + i * to_stride, from + i * from_stride, piece);
      }
      return;
    }
    for (; count > 0; --count, from += from_stride, to += to_stride) {
#pragma GCC unroll 1
      for (std::size_t at = 0; at < last; at += piece) std::memcpy(to + at, from + at, piece);
      std::memcpy(to + last, from + last, piece);
    }
  });
}

using Piece = VectorOf<std::uint64_t, 16>;
inline constexpr std::uint64_t kEveryByte = 0x0101010101010101;

// Calls body(offset of 16 packed bytes, offset of their values at the lowest bits).
template <class Body>
VORAZ_INLINE void for_each_piece(BitPacking packing, std::size_t size, Body&& body) {
  const std::size_t values_per_byte = 8U / packing.bits;
  for (std::size_t start = 0; start < size; start += packing.span) {
    for (std::size_t at = 0; at < packing.span; at += sizeof(Piece)) {
      body(start + at, start * values_per_byte + at);
    }
  }
}

inline void unpack_bits(BitPacking packing, const Byte* packed, std::size_t size, unsigned shift,
                        Byte* values) {
  const auto put = [&]<class T>(Byte* to, T bits) {
    store(to, shift == 0 ? bits : load<T>(to) | bits << shift);
  };
  if (packing.span == 1) {
    for (std::size_t i = 0; i < size; ++i) {
      // Each byte of the product keeps its own bit, which the sum carries to the top.
      const std::uint64_t own = (packed[i] * kEveryByte) & 0x8040201008040201;
      put(values + 8 * i, (own + 0x7F * kEveryByte) >> 7 & kEveryByte);
    }
    return;
  }
  const std::uint64_t mask = low_bits(packing.bits) * kEveryByte;
  for_each_piece(packing, size, [&](std::size_t from, std::size_t to) {
    const auto piece = load<Piece>(packed + from);
    for (unsigned bit = 0; bit < 8; bit += packing.bits, to += packing.span) {
      put(values + to, piece >> bit & mask);
    }
  });
}

inline void pack_bits(BitPacking packing, const Byte* values, unsigned shift, Byte* packed,
                      std::size_t size) {
  const std::uint64_t mask = low_bits(packing.bits) * kEveryByte;
  if (packing.span == 1) {
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint64_t bits = load<std::uint64_t>(values + 8 * i) >> shift & mask;
      packed[i] = static_cast<Byte>(bits * 0x0102040810204080 >> 56);
    }
    return;
  }
  for_each_piece(packing, size, [&](std::size_t to, std::size_t from) {
    Piece piece = {};
    for (unsigned bit = 0; bit < 8; bit += packing.bits, from += packing.span) {
      piece |= (load<Piece>(values + from) >> shift & mask) << bit;
    }
    store(packed + to, piece);
  });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
