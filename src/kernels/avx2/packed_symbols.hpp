// The symbols of one step as the decoders make them: a register for each lane's first symbol, one
// for its second, and so on, with the lanes in packed order: 0-7, 16-23, 8-15, 24-31.
//
// Escapes are replaced in this form, where one prefix sum serves all the registers.
#pragma once

#include "kernels/avx2/line.hpp"

namespace voraz::kernels::avx2 {

template <std::size_t kCount>
struct PackedSymbols {
  Vector nth[kCount];

  // Each lane's symbols kFirst and kFirst + 1, side by side.
  template <std::size_t kFirst = 0>
  [[nodiscard]] VORAZ_INLINE Line line() const {
    return {_mm256_unpacklo_epi8(nth[kFirst], nth[kFirst + 1]),
            _mm256_unpackhi_epi8(nth[kFirst], nth[kFirst + 1])};
  }

  VORAZ_INLINE void store(Byte* to) const {
    if constexpr (kCount == 2) {
      line().store(to);
    } else {
      const Line early = line<0>();
      const Line late = line<2>();
      const auto store_apart = [&](Byte* at, Vector quads) {
        voraz::store(at, _mm256_castsi256_si128(quads));
        voraz::store(at + 32, _mm256_extracti128_si256(quads, 1));
      };
      store_apart(to, _mm256_unpacklo_epi16(early.low, late.low));
      store_apart(to + 16, _mm256_unpackhi_epi16(early.low, late.low));
      store_apart(to + 64, _mm256_unpacklo_epi16(early.high, late.high));
      store_apart(to + 80, _mm256_unpackhi_epi16(early.high, late.high));
    }
  }

  // Stores the symbols with consecutive bytes in place of the escapes, and advances `from`.
  template <std::size_t kSlots>
  VORAZ_INLINE void store_unescaped(Byte* to, const Line& escape, const Byte*& from) const {
    if constexpr (kCount == 2 && kSlots == kStepBytes) {
      line().unescape(to, escape, from);
    } else {
      Vector marked[kCount];
      unroll<kCount>([&](auto i) { marked[i] = _mm256_cmpeq_epi8(nth[i], escape.low); });
      Vector in_lane = marked[0];
      unroll<kCount - 1>([&](auto i) { in_lane = _mm256_add_epi8(in_lane, marked[i + 1]); });
      const Vector so_far = running_sums(in_lane);
      const auto total = static_cast<Byte>(-_mm256_extract_epi8(so_far, 31));
      if (total > 16) [[unlikely]] {
        store(to);
        for (Byte* at = to; at < to + sizeof nth; at += kStepBytes) {
          Line::load(at).unescape(at, escape, from);
        }
        return;
      }
      const Vector source = table_at(from);
      Vector rank = _mm256_sub_epi8(in_lane, so_far);
      PackedSymbols restored;
      unroll<kCount>([&](auto i) {
        restored.nth[i] = by_sign(marked[i], look_up(source, rank), nth[i]);
        rank = _mm256_sub_epi8(rank, marked[i]);
      });
      restored.store(to);
      from += total;
    }
  }

 private:
  // Over the lanes in their true order.
  VORAZ_INLINE static Vector running_sums(Vector sums) {
    unroll<3>([&](auto i) { sums = _mm256_add_epi8(sums, _mm256_slli_epi64(sums, 8 << i)); });
    // Lanes 8-15 and 24-31 take the totals of the eight before them, which lie in the other half.
    const Vector totals = look_up(_mm256_permute2x128_si256(sums, sums, 0x08),
                                  _mm256_setr_epi64x(0, 0, 0x0707070707070707, 0x0F0F0F0F0F0F0F0F));
    sums = _mm256_add_epi8(sums, totals);
    // Lanes 16-31 take the total of the first sixteen.
    const Vector first_sixteen =
        look_up(_mm256_permute2x128_si256(sums, sums, 0x11),
                _mm256_setr_epi64x(-1, 0x0707070707070707, -1, 0x0707070707070707));
    return _mm256_add_epi8(sums, first_sixteen);
  }
};

}  // namespace voraz::kernels::avx2
