// Moving the marked bytes of a 64-byte line one at a time. Where marks are few this beats a
// shuffle, on CPUs that cannot expand or compress a vector in one instruction.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

VORAZ_INLINE std::size_t count_marks(std::uint64_t marks) { return __builtin_popcountll(marks); }

// 64 if there is none. GCC would branch on that case even where the instruction covers it.
VORAZ_INLINE std::size_t first_mark(std::uint64_t marks) {
#ifdef __BMI__
  return __builtin_ia32_tzcnt_u64(marks);
#else
  return static_cast<std::size_t>(std::countr_zero(marks));
#endif
}

// Copies consecutive bytes into the marked places, of which there are at most kSlots. There is no
// branch on their number: idle slots write to line[64].
template <std::size_t kSlots>
VORAZ_INLINE void patch_few(Byte* line, std::uint64_t marks, const Byte* from) {
  unroll<kSlots>([&](auto slot) {
    line[first_mark(marks)] = from[slot];
    marks &= marks - 1;
  });
}

// Copies the marked bytes to `to`, kSlots at a time. Idle slots read line[64], and write junk.
template <std::size_t kSlots>
VORAZ_INLINE void pick_few(const Byte* line, std::uint64_t marks, Byte* to) {
  do {
    unroll<kSlots>([&](auto slot) {
      to[slot] = line[first_mark(marks)];
      marks &= marks - 1;
    });
    to += kSlots;
  } while (marks != 0);
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
