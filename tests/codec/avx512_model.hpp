// The AVX-512 instructions that the kernels use, as plain loops after Intel's manual. Building the
// kernels over these checks their logic, and their memory accesses, on any CPU.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>

// NOLINTBEGIN(bugprone-reserved-identifier): these stand in for the compiler's own names.
namespace voraz::kernels::avx512_model {

struct __m512i {
  std::uint8_t bytes[64];
};
using V = __m512i;
using B = std::uint8_t;
using W = std::uint16_t;
using D = std::uint32_t;
using Q = std::uint64_t;
using Mask = std::uint64_t;

template <class T>
T at(const V& v, std::size_t i) {
  T value;
  std::memcpy(&value, v.bytes + i * sizeof(T), sizeof(T));
  return value;
}

template <class T, class Element>
V each(Element element) {
  V v;
  for (std::size_t i = 0; i < 64 / sizeof(T); ++i) {
    const auto value = static_cast<T>(element(i));
    std::memcpy(v.bytes + i * sizeof(T), &value, sizeof(T));
  }
  return v;
}

template <class T, class Test>
Mask mask_of(Test test) {
  Mask mask = 0;
  for (std::size_t i = 0; i < 64 / sizeof(T); ++i) mask |= Mask{test(i)} << i;
  return mask;
}

inline bool has(Mask mask, std::size_t i) { return (mask >> i & 1) != 0; }

template <class T>
V blend(const V& old, Mask mask, const V& v) {
  return each<T>([&](std::size_t i) { return at<T>(has(mask, i) ? v : old, i); });
}

template <class T>
V expand(const V& old, Mask mask, const V& v) {
  std::size_t next = 0;
  return each<T>([&](std::size_t i) { return has(mask, i) ? at<T>(v, next++) : at<T>(old, i); });
}

template <class T>
V compress(const V& old, Mask mask, const V& v) {
  return each<T>([&](std::size_t i) {
    if (mask == 0) return at<T>(old, i);
    const T value = at<T>(v, __builtin_ctzll(mask));
    mask &= mask - 1;
    return value;
  });
}

template <class T>
void store_masked(void* to, Mask mask, const V& v) {
  for (std::size_t i = 0; i < 64; ++i) {
    if (has(mask, i / sizeof(T))) static_cast<B*>(to)[i] = v.bytes[i];
  }
}

inline unsigned joined(const V& high, const V& low, std::size_t i) {
  return unsigned{at<W>(high, i)} << 16 | at<W>(low, i);
}

#define INSTRUCTION [[gnu::noinline]] inline auto
// clang-format off
INSTRUCTION _mm512_loadu_si512(const void* from) { V v; std::memcpy(&v, from, 64); return v; }
INSTRUCTION _mm512_storeu_si512(void* to, const V& v) { std::memcpy(to, &v, 64); }
INSTRUCTION _mm512_mask_storeu_epi8(void* to, Mask k, const V& v) { store_masked<B>(to, k, v); }
INSTRUCTION _mm512_mask_storeu_epi16(void* to, Mask k, const V& v) { store_masked<W>(to, k, v); }
INSTRUCTION _mm512_setzero_si512() { return V{}; }
INSTRUCTION _mm512_set1_epi8(char x) { return each<B>([&](auto) { return x; }); }
INSTRUCTION _mm512_set1_epi16(short x) { return each<W>([&](auto) { return x; }); }

INSTRUCTION _mm512_and_si512(const V& a, const V& b) { return each<B>([&](auto i) { return a.bytes[i] & b.bytes[i]; }); }
INSTRUCTION _mm512_or_si512(const V& a, const V& b) { return each<B>([&](auto i) { return a.bytes[i] | b.bytes[i]; }); }
INSTRUCTION _mm512_xor_si512(const V& a, const V& b) { return each<B>([&](auto i) { return a.bytes[i] ^ b.bytes[i]; }); }
INSTRUCTION _mm512_sub_epi8(const V& a, const V& b) { return each<B>([&](auto i) { return a.bytes[i] - b.bytes[i]; }); }
INSTRUCTION _mm512_min_epu8(const V& a, const V& b) { return each<B>([&](auto i) { return a.bytes[i] < b.bytes[i] ? a.bytes[i] : b.bytes[i]; }); }
INSTRUCTION _mm512_add_epi16(const V& a, const V& b) { return each<W>([&](auto i) { return at<W>(a, i) + at<W>(b, i); }); }
INSTRUCTION _mm512_sub_epi16(const V& a, const V& b) { return each<W>([&](auto i) { return at<W>(a, i) - at<W>(b, i); }); }
// The kernels stay far from where this one saturates.
INSTRUCTION _mm512_maddubs_epi16(const V& a, const V& b) { return each<W>([&](auto i) { return a.bytes[2 * i] * at<std::int8_t>(b, 2 * i) + a.bytes[2 * i + 1] * at<std::int8_t>(b, 2 * i + 1); }); }
INSTRUCTION _mm512_madd_epi16(const V& a, const V& b) { return each<D>([&](auto i) { return at<std::int16_t>(a, 2 * i) * at<std::int16_t>(b, 2 * i) + at<std::int16_t>(a, 2 * i + 1) * at<std::int16_t>(b, 2 * i + 1); }); }
INSTRUCTION _mm512_sad_epu8(const V& a, const V& b) { return each<Q>([&](auto i) { int sum = 0; for (auto j = 8 * i; j < 8 * i + 8; ++j) sum += std::abs(a.bytes[j] - b.bytes[j]); return sum; }); }

INSTRUCTION _mm512_mask_srlv_epi16(const V& old, Mask k, const V& a, const V& n) { return blend<W>(old, k, each<W>([&](auto i) { return at<W>(n, i) > 15 ? 0 : at<W>(a, i) >> at<W>(n, i); })); }
INSTRUCTION _mm512_rolv_epi32(const V& a, const V& n) { return each<D>([&](auto i) { return std::rotl(at<D>(a, i), static_cast<int>(at<D>(n, i) & 31)); }); }
INSTRUCTION _mm512_sllv_epi64(const V& a, const V& n) { return each<Q>([&](auto i) { return at<Q>(n, i) > 63 ? 0 : at<Q>(a, i) << at<Q>(n, i); }); }
INSTRUCTION _mm512_srlv_epi64(const V& a, const V& n) { return each<Q>([&](auto i) { return at<Q>(n, i) > 63 ? 0 : at<Q>(a, i) >> at<Q>(n, i); }); }
INSTRUCTION _mm512_srli_epi16(const V& a, unsigned n) { return each<W>([&](auto i) { return at<W>(a, i) >> n; }); }
INSTRUCTION _mm512_sllv_epi16(const V& a, const V& n) { return each<W>([&](auto i) { return at<W>(n, i) > 15 ? 0 : at<W>(a, i) << at<W>(n, i); }); }
INSTRUCTION _mm512_shrdv_epi16(const V& a, const V& b, const V& n) { return each<W>([&](auto i) { return joined(b, a, i) >> (at<W>(n, i) & 15); }); }
INSTRUCTION _mm512_shldv_epi16(const V& a, const V& b, const V& n) { return each<W>([&](auto i) { return joined(a, b, i) << (at<W>(n, i) & 15) >> 16; }); }

INSTRUCTION _mm512_cmpeq_epi8_mask(const V& a, const V& b) { return mask_of<B>([&](auto i) { return a.bytes[i] == b.bytes[i]; }); }
INSTRUCTION _mm512_cmpgt_epi8_mask(const V& a, const V& b) { return mask_of<B>([&](auto i) { return at<std::int8_t>(a, i) > at<std::int8_t>(b, i); }); }
INSTRUCTION _mm512_cmpgt_epi16_mask(const V& a, const V& b) { return mask_of<W>([&](auto i) { return at<std::int16_t>(a, i) > at<std::int16_t>(b, i); }); }
INSTRUCTION _mm512_movepi8_mask(const V& a) { return mask_of<B>([&](auto i) { return a.bytes[i] >= 0x80; }); }
INSTRUCTION _mm512_movepi16_mask(const V& a) { return mask_of<W>([&](auto i) { return at<W>(a, i) >= 0x8000; }); }

INSTRUCTION _mm512_mask_mov_epi8(const V& old, Mask k, const V& a) { return blend<B>(old, k, a); }
INSTRUCTION _mm512_mask_mov_epi16(const V& old, Mask k, const V& a) { return blend<W>(old, k, a); }
INSTRUCTION _mm512_mask_expand_epi8(const V& old, Mask k, const V& a) { return expand<B>(old, k, a); }
INSTRUCTION _mm512_mask_expand_epi16(const V& old, Mask k, const V& a) { return expand<W>(old, k, a); }
INSTRUCTION _mm512_mask_compress_epi8(const V& old, Mask k, const V& a) { return compress<B>(old, k, a); }
INSTRUCTION _mm512_mask_compress_epi16(const V& old, Mask k, const V& a) { return compress<W>(old, k, a); }

INSTRUCTION _mm512_unpacklo_epi8(const V& a, const V& b) { return each<B>([&](auto i) { return (i % 2 == 0 ? a : b).bytes[i / 16 * 16 + i % 16 / 2]; }); }
INSTRUCTION _mm512_unpackhi_epi8(const V& a, const V& b) { return each<B>([&](auto i) { return (i % 2 == 0 ? a : b).bytes[i / 16 * 16 + 8 + i % 16 / 2]; }); }
INSTRUCTION _mm512_permutexvar_epi8(const V& index, const V& a) { return each<B>([&](auto i) { return a.bytes[index.bytes[i] & 63]; }); }
INSTRUCTION _mm512_maskz_permutexvar_epi8(Mask k, const V& index, const V& a) { return blend<B>({}, k, _mm512_permutexvar_epi8(index, a)); }
INSTRUCTION _mm512_permutex2var_epi8(const V& a, const V& index, const V& b) { return each<B>([&](auto i) { return ((index.bytes[i] & 64) != 0 ? b : a).bytes[index.bytes[i] & 63]; }); }

INSTRUCTION _bzhi_u64(std::uint64_t a, unsigned n) { return n >= 64 ? a : a & ((std::uint64_t{1} << n) - 1); }
INSTRUCTION _bzhi_u32(std::uint32_t a, unsigned n) { return _bzhi_u64(a, n); }
// clang-format on
#undef INSTRUCTION

}  // namespace voraz::kernels::avx512_model
// NOLINTEND(bugprone-reserved-identifier)
