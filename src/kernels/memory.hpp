// Unaligned little-endian loads and stores.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

// Kernels are [[gnu::flatten]], and built from small steps that only make sense inlined. Clang's
// flatten goes one call deep and needs the help, while GCC's goes all the way only without it.
#ifdef __clang__
#define VORAZ_INLINE [[gnu::always_inline]] inline
#else
#define VORAZ_INLINE inline
#endif

namespace voraz {

static_assert(std::endian::native == std::endian::little, "Voraz needs a little-endian CPU");

using Byte = std::uint8_t;

template <class T>
VORAZ_INLINE T load(const void* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class T>
VORAZ_INLINE void store(void* to, T value) {
  std::memcpy(to, &value, sizeof value);
}

// The lowest `count` bits, for any count up to 64.
VORAZ_INLINE constexpr std::uint64_t low_bits(std::size_t count) {
  return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
}

}  // namespace voraz
