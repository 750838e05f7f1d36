// A line of 64 bytes in one AVX-512 register.
#pragma once

// The tests also build these kernels over a model of the instructions, for CPUs that lack them.
#ifdef VORAZ_AVX512_MODEL
#include VORAZ_AVX512_MODEL
#else
// GCC 12 warns about the deliberately undefined values in its own intrinsics (GCC bug 105593).
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

#include "kernels/generic/patch.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

using Vector = __m512i;

VORAZ_INLINE Vector vector_at(const void* from) { return _mm512_loadu_si512(from); }
VORAZ_INLINE Vector bytes_of(int value) { return _mm512_set1_epi8(static_cast<char>(value)); }
VORAZ_INLINE Vector words_of(int value) { return _mm512_set1_epi16(static_cast<short>(value)); }

VORAZ_INLINE U8s pick(U8s table, U8s indices) {
  return as<U8s>(_mm512_permutexvar_epi8(as<Vector>(indices), as<Vector>(table)));
}

// The indices with which a two-register look-up takes byte source(i) to byte i.
template <class Source>
VORAZ_INLINE Vector permutation(Source source) {
  U8s indices;
  unroll<64>([&](auto i) { indices[std::size_t{i}] = static_cast<Byte>(source(i)); });
  return as<Vector>(indices);
}

inline constexpr std::uint64_t kLowBytes = 0x5555555555555555;

// Expanding and compressing go through registers: the forms that touch memory are microcoded on
// some CPUs.
struct Line {
  static constexpr bool kCompressesAtOnce = true;

  Vector bytes;

  VORAZ_INLINE static Line load(const Byte* from) { return {vector_at(from)}; }
  VORAZ_INLINE static Line splat(Byte value) { return {bytes_of(value)}; }

  template <class Body>
  VORAZ_INLINE static auto with_slots(std::size_t /*marked*/, std::size_t /*total*/, Body&& body) {
    return body(std::integral_constant<unsigned, kStepBytes>{});
  }

  VORAZ_INLINE void store(Byte* to) const { _mm512_storeu_si512(to, bytes); }

  [[nodiscard]] VORAZ_INLINE std::uint64_t marks_equal(const Line& other) const {
    return _mm512_cmpeq_epi8_mask(bytes, other.bytes);
  }

  template <std::size_t kSlots>
  VORAZ_INLINE void store_expanded(Byte* to, std::uint64_t marks, const Byte* from) const {
    _mm512_storeu_si512(to, _mm512_mask_expand_epi8(bytes, marks, in_register(vector_at(from))));
  }

  [[nodiscard]] VORAZ_INLINE Line compressed(std::uint64_t marks) const {
    return {_mm512_mask_compress_epi8(bytes, marks, bytes)};
  }

  VORAZ_INLINE static void store_selected(const Byte* line, std::uint64_t marks, Byte* end) {
    const Vector all = vector_at(line);
    const std::size_t count = count_marks(marks);
    _mm512_mask_storeu_epi8(end - count, _bzhi_u64(~std::uint64_t{0}, static_cast<unsigned>(count)),
                            _mm512_mask_compress_epi8(all, marks, all));
  }

  // Makes the compiler hold the value in a register, and not fold its load into the next use.
  VORAZ_INLINE static Vector in_register(Vector value) {
#ifndef VORAZ_AVX512_MODEL
    __asm__("" : "+v"(value));
#endif
    return value;
  }
};

struct VectorGroup {
  Vector current;
  Vector next;
  Vector unread;

  VORAZ_INLINE void load(const LaneGroup& from) {
    current = vector_at(from.current);
    next = vector_at(from.next);
    unread = vector_at(from.unread);
  }

  VORAZ_INLINE void save(LaneGroup& to) const {
    _mm512_storeu_si512(to.current, current);
    _mm512_storeu_si512(to.next, next);
    _mm512_storeu_si512(to.unread, unread);
  }
};

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
