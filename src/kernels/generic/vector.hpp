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

template <class Element, std::size_t kBytes = kVectorBytes>
struct VectorType {
  using Type [[gnu::vector_size(kBytes)]] = Element;
};

template <class Element, std::size_t kBytes = kVectorBytes>
using VectorOf = typename VectorType<Element, kBytes>::Type;

template <std::size_t kWidth>
using Unsigned =
    std::conditional_t<kWidth <= 2, std::conditional_t<kWidth == 1, std::uint8_t, std::uint16_t>,
                       std::conditional_t<kWidth == 4, std::uint32_t, std::uint64_t>>;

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

// A table of 16 bytes, for a set's pick(table, indices below 16).
VORAZ_INLINE U8s repeated_table(const Byte* entries) {
  Byte bytes[kVectorBytes];
  for (std::size_t at = 0; at < kVectorBytes; at += 16) std::memcpy(bytes + at, entries, 16);
  return load<U8s>(bytes);
}

template <auto kSource, class AnyVector, std::size_t... kIndex>
VORAZ_INLINE AnyVector shuffle_over(AnyVector a, AnyVector b,
                                    std::index_sequence<kIndex...> /*indices*/) {
  return __builtin_shufflevector(a, b, kSource(kIndex, sizeof...(kIndex))...);
}

// Element i of the result is element kSource(i, n) of the 2n in `a` and then `b`.
template <auto kSource, class AnyVector>
VORAZ_INLINE AnyVector shuffle(AnyVector a, AnyVector b) {
  return shuffle_over<kSource>(a, b, std::make_index_sequence<sizeof a / sizeof a[0]>{});
}

template <std::size_t kOdd>
constexpr std::size_t every_other(std::size_t i, std::size_t /*n*/) {
  return 2 * i + kOdd;
}

template <std::size_t kUpper>
constexpr std::size_t interleaved_half(std::size_t i, std::size_t n) {
  return i % 2 * n + kUpper * n / 2 + i / 2;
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
