// A run that is mostly one byte, as a mask and the other bytes. Needs the kernel set's Line.
#pragma once

#include "kernels/generic/patch.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

[[gnu::flatten]] inline std::size_t split_sparse(const Byte* input, std::size_t size, Byte filler,
                                                 Byte* mask, Byte* others_end) {
  const Line fillers = Line::splat(filler);
  Byte* others = others_end;
  const auto split_line = [&](const Byte* line, std::size_t at) {
    const std::uint64_t marks = ~Line::load(line).marks_equal(fillers);
    store(mask + at / 8, marks);
    Line::store_selected<kStepBytes>(line, marks, others);
    others -= count_marks(marks);
  };
  std::size_t at = size - size % kStepBytes;
  if (at < size) {
    Byte padded[kStepBytes];
    fillers.store(padded);
    std::memcpy(padded, input + at, size - at);
    split_line(padded, at);
  }
  while (at > 0) {
    at -= kStepBytes;
    split_line(input + at, at);
  }
  return static_cast<std::size_t>(others_end - others);
}

[[gnu::flatten]] inline bool merge_sparse(const Byte* mask, const Byte* others,
                                          std::size_t other_count, Byte filler, Byte* output,
                                          std::size_t size) {
  const Line fillers = Line::splat(filler);
  const Byte* const others_end = others + other_count;
  std::size_t at = 0;
  Line::with_slots(other_count, size, [&](auto slots) {
    for (; at + kStepBytes < size && others <= others_end; at += kStepBytes) {
      const auto marks = load<std::uint64_t>(mask + at / 8);
      fillers.store_expanded<decltype(slots)::value>(output + at, marks, others);
      others += count_marks(marks);
    }
  });
  if (others > others_end) return false;

  const std::size_t count = size - at;
  const std::uint64_t marks = load<std::uint64_t>(mask + at / 8) & low_bits((count + 7) / 8 * 8);
  Byte padded[kStepBytes + 1];
  fillers.store_expanded<kStepBytes>(padded, marks, others);
  std::memcpy(output + at, padded, count);
  return marks <= low_bits(count) && others + count_marks(marks) == others_end;
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
