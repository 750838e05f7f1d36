// Code in this folder is written once and compiled for each kernel set, in that set's namespace.
// Where an operation is the same on every CPU it uses the compiler's own vector types.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "kernels/kernels.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

#if defined(__AVX512BW__) || defined(VORAZ_AVX512_MODEL)
inline constexpr std::size_t kVectorBytes = 64;
#elif defined(__AVX2__)
inline constexpr std::size_t kVectorBytes = 32;
#else
inline constexpr std::size_t kVectorBytes = 16;
#endif

using U8s [[gnu::vector_size(kVectorBytes)]] = std::uint8_t;
using U16s [[gnu::vector_size(kVectorBytes)]] = std::uint16_t;
using U32s [[gnu::vector_size(kVectorBytes)]] = std::uint32_t;
using I32s [[gnu::vector_size(kVectorBytes)]] = std::int32_t;
using F32s [[gnu::vector_size(kVectorBytes)]] = float;

inline constexpr std::size_t kVectorInts = kVectorBytes / 4;

template <class To, class From>
VORAZ_INLINE To as(From from) {
  return __builtin_bit_cast(To, from);
}

template <class Body, std::size_t... kIndex>
VORAZ_INLINE void unroll_over(Body& body, std::index_sequence<kIndex...> /*indices*/) {
  (body(std::integral_constant<std::size_t, kIndex>{}), ...);
}

// Calls body(0) to body(kCount - 1) with constants, so that arrays indexed by them stay in
// registers. Kernels are [[gnu::flatten]], which inlines the body.
template <std::size_t kCount, class Body>
VORAZ_INLINE void unroll(Body&& body) {
  unroll_over(body, std::make_index_sequence<kCount>{});
}

// Calls body with the first of the ascending constants that is at least `value`, or the last.
template <unsigned kFirst, unsigned... kRest, class Body>
VORAZ_INLINE auto with_at_least(std::size_t value, Body&& body) {
  if constexpr (sizeof...(kRest) > 0) {
    if (value > kFirst) return with_at_least<kRest...>(value, body);
  }
  return body(std::integral_constant<unsigned, kFirst>{});
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
