// A run that is mostly one element, as a mask and the other elements. Needs the kernel set's Line,
// which moves bytes: an element's mark is given to each of its bytes.
#pragma once

#include "kernels/generic/patch.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

template <std::size_t kWidth>
struct Sparse {
  static constexpr std::size_t kMaskBytes = kStepBytes / kWidth / 8;  // for each line

  // `run` ones at the start of every `period` bits.
  static consteval std::uint64_t stripes(std::size_t run, std::size_t period) {
    std::uint64_t bits = 0;
    for (std::size_t at = 0; at < 64; at += period) bits |= low_bits(run) << at;
    return bits;
  }

  static constexpr std::size_t kDoublings = kWidth == 1 ? 0 : __builtin_ctz(kStepBytes / kWidth);

  VORAZ_INLINE static std::uint64_t to_bytes(std::uint64_t marks) {
    unroll<kDoublings>([&](auto i) {
      constexpr std::size_t kRun = std::size_t{1} << (kDoublings - 1 - i);
      marks = (marks | marks << kRun * (kWidth - 1)) & stripes(kRun, kRun * kWidth);
    });
    return marks * low_bits(kWidth);
  }

  // A one at the first byte of each element that has any byte marked.
  VORAZ_INLINE static std::uint64_t any_byte(std::uint64_t marks) {
    unroll<__builtin_ctz(kWidth)>([&](auto i) { marks |= marks >> (1U << i); });
    return marks & stripes(1, kWidth);
  }

  VORAZ_INLINE static std::uint64_t to_elements(std::uint64_t firsts) {
    unroll<kDoublings>([&](auto i) {
      constexpr std::size_t kRun = std::size_t{1} << i;
      firsts = (firsts | firsts >> kRun * (kWidth - 1)) & stripes(2 * kRun, 2 * kRun * kWidth);
    });
    return firsts;
  }

  VORAZ_INLINE static Line line_of(std::uint64_t filler) {
    Byte bytes[kStepBytes];
    for (std::size_t at = 0; at < kStepBytes; at += kWidth)
      std::memcpy(bytes + at, &filler, kWidth);
    return Line::load(bytes);
  }

  [[gnu::flatten]] static std::size_t split(const Byte* input, std::size_t size,
                                            std::uint64_t filler, Byte* mask, Byte* others_end) {
    const Line fillers = line_of(filler);
    Byte* others = others_end;
    const auto split_line = [&](const Byte* line, std::size_t at) {
      const std::uint64_t firsts = any_byte(~Line::load(line).marks_equal(fillers));
      store(mask + at / kWidth / 8, static_cast<Unsigned<kMaskBytes>>(to_elements(firsts)));
      const std::uint64_t marks = firsts * low_bits(kWidth);
      Line::store_selected(line, marks, others);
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

  [[gnu::flatten]] static bool merge(const Byte* mask, const Byte* others, std::size_t others_size,
                                     std::uint64_t filler, Byte* output, std::size_t size) {
    const Line fillers = line_of(filler);
    const Byte* const others_end = others + others_size;
    std::size_t at = 0;
    Line::with_slots(others_size, size, [&](auto slots) {
      for (; at + kStepBytes < size && others <= others_end; at += kStepBytes) {
        const std::uint64_t marks = to_bytes(load<Unsigned<kMaskBytes>>(mask + at / kWidth / 8));
        fillers.template store_expanded<decltype(slots)::value>(output + at, marks, others);
        others += count_marks(marks);
      }
    });
    if (others > others_end) return false;

    const std::size_t count = (size - at) / kWidth;
    const std::uint64_t last =
        load<std::uint64_t>(mask + at / kWidth / 8) & low_bits((count + 7) / 8 * 8);
    Byte padded[kStepBytes + 1];
    fillers.template store_expanded<kStepBytes>(padded, to_bytes(last), others);
    std::memcpy(output + at, padded, size - at);
    return last <= low_bits(count) && others + kWidth * count_marks(last) == others_end;
  }
};

inline std::size_t split_sparse(const Byte* input, std::size_t size, unsigned width,
                                std::uint64_t filler, Byte* mask, Byte* others_end) {
  return with_at_least<1, 2, 4, 8>(width, [&](auto bytes) {
    return Sparse<bytes>::split(input, size, filler, mask, others_end);
  });
}

inline bool merge_sparse(const Byte* mask, const Byte* others, std::size_t others_size,
                         unsigned width, std::uint64_t filler, Byte* output, std::size_t size) {
  return with_at_least<1, 2, 4, 8>(width, [&](auto bytes) {
    return Sparse<bytes>::merge(mask, others, others_size, filler, output, size);
  });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
