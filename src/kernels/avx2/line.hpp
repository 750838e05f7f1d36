// A line of 64 bytes in two AVX2 registers.
#pragma once

#include <immintrin.h>

#include "kernels/generic/patch.hpp"
#include "kernels/generic/shuffles.hpp"

namespace voraz::kernels::avx2 {

using Vector = __m256i;

VORAZ_INLINE Vector bytes_of(int value) { return _mm256_set1_epi8(static_cast<char>(value)); }
VORAZ_INLINE Vector words_of(int value) { return _mm256_set1_epi16(static_cast<short>(value)); }

// A 16-entry table for pshufb, in both halves.
VORAZ_INLINE Vector table_at(const void* entries) {
  return _mm256_broadcastsi128_si256(load<__m128i>(entries));
}

// The entry at each index's low four bits, or zero where the index is negative.
VORAZ_INLINE Vector look_up(Vector table, Vector indices) {
  return _mm256_shuffle_epi8(table, indices);
}

VORAZ_INLINE U8s pick(U8s table, U8s indices) {
  return as<U8s>(look_up(as<Vector>(table), as<Vector>(indices)));
}

VORAZ_INLINE Vector halves_at(const void* low, const void* high) {
  return _mm256_inserti128_si256(_mm256_castsi128_si256(load<__m128i>(low)), load<__m128i>(high),
                                 1);
}

// Takes each byte from `negative` where the selector's is. In assembly because GCC 12 puts a
// needless comparison before the intrinsic.
VORAZ_INLINE Vector by_sign(Vector selector, Vector negative, Vector otherwise) {
  Vector chosen;
  __asm__("vpblendvb %3, %2, %1, %0"
          : "=x"(chosen)
          : "x"(otherwise), "xm"(negative), "x"(selector));
  return chosen;
}

VORAZ_INLINE std::uint32_t sign_bits(Vector bytes) {
  return static_cast<std::uint32_t>(_mm256_movemask_epi8(bytes));
}

// Looks up indices below 16 * kRows; negative ones give zero. Each row is consulted by every index
// at or past its start, so it holds its difference from the row before.
template <std::size_t kRows>
class WideTable {
 public:
  WideTable() = default;

  explicit WideTable(const Byte* entries) {
    rows_[0] = table_at(entries);
    for (std::size_t row = 1; row < kRows; ++row) {
      rows_[row] = table_at(entries + 16 * row) ^ table_at(entries + 16 * (row - 1));
    }
  }

  VORAZ_INLINE Vector operator[](Vector indices) const {
    Vector entries = look_up(rows_[0], indices);
    unroll<kRows - 1>([&](auto row) {
      indices = _mm256_subs_epi8(indices, bytes_of(16));
      entries ^= look_up(rows_[row + 1], indices);
    });
    return entries;
  }

 private:
  Vector rows_[kRows];
};

// All ones in the first `count` bytes of a line, at `offset` into it.
VORAZ_INLINE Vector before(std::size_t count, Vector offsets) {
  return _mm256_cmpgt_epi8(bytes_of(static_cast<int>(count)), offsets);
}

struct Line {
  static constexpr bool kCompressesAtOnce = false;

  Vector low;
  Vector high;

  VORAZ_INLINE static Line load(const Byte* from) {
    return {voraz::load<Vector>(from), voraz::load<Vector>(from + 32)};
  }

  VORAZ_INLINE static Line splat(Byte value) { return {bytes_of(value), bytes_of(value)}; }

  // Slots for about twice the mean number of marks, so that few lines overflow them.
  template <class Body>
  VORAZ_INLINE static auto with_slots(std::size_t marked, std::size_t total, Body&& body) {
    return with_at_least<4, kStepBytes>(2 + 2 * kStepBytes * marked / total, body);
  }

  VORAZ_INLINE void store(Byte* to) const {
    voraz::store(to, low);
    voraz::store(to + 32, high);
  }

  [[nodiscard]] VORAZ_INLINE std::uint64_t marks_equal(const Line& other) const {
    return sign_bits(_mm256_cmpeq_epi8(low, other.low)) |
           std::uint64_t{sign_bits(_mm256_cmpeq_epi8(high, other.high))} << 32;
  }

  // Stores the line with consecutive bytes in its marked places. May overwrite to[64], and read 64
  // bytes however few are marked.
  template <std::size_t kSlots>
  VORAZ_INLINE void store_expanded(Byte* to, std::uint64_t marks, const Byte* from) const {
    if (store_patched<kSlots>(to, marks, from)) return;
    store_half(to, low, spread(static_cast<std::uint32_t>(marks)), from);
    store_half(to + 32, high, spread(static_cast<std::uint32_t>(marks >> 32)), from);
  }

  // The same for the places that equal `escapes`, however many. Advances `from`.
  VORAZ_INLINE void unescape(Byte* to, const Line& escapes, const Byte*& from) const {
    store_half(to, low, _mm256_cmpeq_epi8(low, escapes.low), from);
    store_half(to + 32, high, _mm256_cmpeq_epi8(high, escapes.high), from);
  }

  // Copies the marked bytes to just below `end`. May overwrite 8 bytes below them.
  VORAZ_INLINE static void store_selected(const Byte* line, std::uint64_t marks, Byte* end) {
    unroll<8>([&](auto from_last) {
      constexpr std::size_t kAt = 56 - 8 * from_last;
      const auto eight = static_cast<Byte>(marks >> kAt);
      _mm_storeu_si64(end - 8, _mm_shuffle_epi8(_mm_loadu_si64(line + kAt),
                                                _mm_loadu_si64(kCompressBytes.by_mask[eight])));
      end -= count_marks(eight);
    });
  }

 private:
  template <std::size_t kSlots>
  VORAZ_INLINE bool store_patched(Byte* to, std::uint64_t marks, const Byte* from) const {
    if constexpr (kSlots < kStepBytes) {
      if (count_marks(marks) <= kSlots) [[likely]] {
        store(to);
        patch_few<kSlots>(to, marks, from);
        return true;
      }
    }
    return false;
  }

  // A byte of ones for each mark.
  VORAZ_INLINE static Vector spread(std::uint32_t marks) {
    const Vector eights =
        look_up(_mm256_set1_epi32(static_cast<int>(marks)),
                _mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303));
    const Vector own_bit = _mm256_set1_epi64x(static_cast<long long>(0x8040201008040201));
    return _mm256_cmpeq_epi8(eights & own_bit, own_bit);
  }

  VORAZ_INLINE static void store_half(Byte* to, Vector bytes, Vector marked, const Byte*& from) {
    // A prefix sum of -1s within each 16 bytes. Its complement is the rank of each mark.
    Vector sums = marked;
    sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 1));
    sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 2));
    sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 4));
    sums = _mm256_add_epi8(sums, _mm256_slli_si256(sums, 8));
    const std::uint32_t marks = sign_bits(marked);
    const Vector source = halves_at(from, from + count_marks(marks & 0xFFFF));
    voraz::store(to, by_sign(marked, look_up(source, ~sums), bytes));
    from += count_marks(marks);
  }
};

}  // namespace voraz::kernels::avx2
