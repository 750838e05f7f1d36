#pragma once

#include "kernels/avx512/line.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// A table by byte value, which is zero outside a range of fewer than 64 * kRegisters values.
template <std::size_t kRegisters>
class ByteTable {
 public:
  ByteTable(const Byte* entries, SymbolRange range) : first_(bytes_of(range.first)) {
    const std::size_t first = kRegisters < 4 ? range.first : 0;
    Byte wrapped[512];
    if (first + 64 * kRegisters > 256) {
      std::memcpy(wrapped, entries, 256);
      std::memcpy(wrapped + 256, entries, 256);
      entries = wrapped;
    }
    unroll<kRegisters>([&](auto i) { entries_[i] = vector_at(entries + first + 64 * i); });
  }

  [[nodiscard]] VORAZ_INLINE Vector operator[](Vector bytes) const {
    if constexpr (kRegisters == 4) {
      return _mm512_mask_mov_epi8(_mm512_permutex2var_epi8(entries_[0], bytes, entries_[1]),
                                  _mm512_movepi8_mask(bytes),
                                  _mm512_permutex2var_epi8(entries_[2], bytes, entries_[3]));
    } else {
      // The last entry is past the range, so it is zero.
      const Vector index =
          _mm512_min_epu8(_mm512_sub_epi8(bytes, first_), bytes_of(64 * kRegisters - 1));
      if constexpr (kRegisters == 1) return _mm512_permutexvar_epi8(index, entries_[0]);
      return _mm512_permutex2var_epi8(entries_[0], index, entries_[kRegisters - 1]);
    }
  }

 private:
  Vector entries_[kRegisters];
  Vector first_;
};

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
