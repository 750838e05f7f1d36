// The loops around a kernel set's encoding steps, which go from the end of the input to its start.
#pragma once

#include "kernels/generic/lanes.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// Escapes are marked while coding, and gathered after this many bytes, which are still in cache.
inline constexpr std::size_t kMarkedBytes = 8192;

// Copies the marked bytes of whole lines to just below `end`, and returns where they start.
template <std::size_t kSlots>
[[gnu::flatten, gnu::noinline]] Byte* gather_marked(const Byte* input, const std::uint64_t* marks,
                                                    std::size_t lines, Byte* end) {
  // An idle slot reads past its line, so the last line is always selected exactly.
  for (const std::size_t exact_from = kSlots == kStepBytes ? 0 : lines - 1; lines > exact_from;) {
    --lines;
    Line::store_selected(input + lines * kStepBytes, marks[lines], end);
    end -= count_marks(marks[lines]);
  }
  if constexpr (kSlots < kStepBytes) {
    Byte gathered[kMarkedBytes];
    std::size_t size = 0;
    for (std::size_t line = 0; line < lines; ++line) {
      pick_few<kSlots>(input + line * kStepBytes, marks[line], gathered + size);
      size += count_marks(marks[line]);
    }
    end -= size;
    std::memcpy(end, gathered, size);
  }
  return end;
}

// Gathering forwards needs no masked stores.
template <class AnyLine>
[[gnu::flatten, gnu::noinline]] Byte* gather_compressed(const Byte* input,
                                                        const std::uint64_t* marks,
                                                        std::size_t lines, Byte* end) {
  Byte gathered[kMarkedBytes];
  std::size_t size = 0;
#pragma GCC unroll 4
  for (std::size_t line = 0; line < lines; ++line) {
    AnyLine::load(input + line * kStepBytes).compressed(marks[line]).store(gathered + size);
    size += count_marks(marks[line]);
  }
  std::memcpy(end - size, gathered, size);
  return end - size;
}

template <class AnyLine = Line>
Byte* gather_escapes(unsigned per_1024, const Byte* input, const std::uint64_t* marks,
                     std::size_t lines, Byte* end) {
  if constexpr (AnyLine::kCompressesAtOnce) {
    return gather_compressed<AnyLine>(input, marks, lines, end);
  } else {
    if (per_1024 > 96) return gather_marked<kStepBytes>(input, marks, lines, end);
    // Slots for the mean number of marks and most of its spread, so that few lines overflow them.
    return with_at_least<2, 4, 6, 8, 10>(2 + per_1024 / 11, [&](auto slots) {
      return gather_marked<slots>(input, marks, lines, end);
    });
  }
}

// `size` is a whole number of rounds. Returns the new start of the escapes.
template <std::size_t kBatch, class Encoder>
[[gnu::flatten, gnu::noinline]] Byte* encode_rounds(const Encoder& prepared, LaneWriter& lanes,
                                                    const Byte* input, std::size_t size,
                                                    unsigned escapes_per_1024, Byte* escapes) {
  constexpr std::size_t kBytes = Encoder::kBytes;
  const Encoder encoder = prepared;
  Byte* words = lanes.words;
  Upcoming upcoming = lanes.upcoming;
  Groups<kBatch, Encoder> groups(lanes);
  while (size > 0) {
    const std::size_t part = size < kMarkedBytes ? size : kMarkedBytes;
    size -= part;
    std::uint64_t marks[kMarkedBytes / kStepBytes];
    std::size_t first = 0;
    for (std::size_t end = part; end > 0; end -= kBatch * kBytes) {
      if constexpr (!groups.kInRegisters) first = (first - kBatch) & (groups.count - 1);
      prefetch<kBatch * kBytes>(upcoming);
      unroll<kBatch>([&](auto from_last) {
        const std::size_t at = end - (from_last + 1) * kBytes;
        encoder.step(groups.of[first + kBatch - 1 - from_last], input + size + at, words,
                     marks + at / kStepBytes);
      });
    }
    escapes = gather_escapes(escapes_per_1024, input + size, marks, part / kStepBytes, escapes);
  }
  groups.save(lanes);
  lanes.words = words;
  lanes.upcoming = upcoming;
  return escapes;
}

template <class Encoder>
[[gnu::flatten]] Byte* encode_last_round(const Encoder& encoder, LaneWriter& lanes,
                                         const Byte* input, std::size_t size, Byte* escapes) {
  constexpr std::size_t kBytes = Encoder::kBytes;
  while (size > 0) {
    const std::size_t step = (size - 1) / kBytes;
    const std::size_t count = size - step * kBytes;
    size -= count;
    Byte padded[kBytes] = {};
    std::memcpy(padded, input + size, count);
    std::uint64_t marks[kBytes / kStepBytes];
    typename Encoder::Group group;
    group.load(lanes.groups[step]);
    if constexpr (kBytes == kStepBytes) {
      marks[0] = encoder.partial_step(group, padded, lanes.words, count) & low_bits(count);
    } else {
      encoder.step(group, padded, lanes.words, marks);
    }
    group.save(lanes.groups[step]);
    escapes = gather_marked<kStepBytes>(padded, marks, kBytes / kStepBytes, escapes);
  }
  return escapes;
}

template <class Tier>
std::size_t encode_lanes(const Tier& tier, LaneWriter& lanes, const Byte* input, std::size_t size,
                         Byte* escapes_end) {
  const Byte* const escapes = with_encoder(tier, [&]<class Encoder>(const Encoder& encoder) {
    const std::size_t tail = Encoder::kBytes == kStepBytes ? 0 : size % Encoder::kBytes;
    const std::size_t whole = size & (0 - lanes.group_count * Encoder::kBytes);
    std::memcpy(escapes_end - tail, input + size - tail, tail);
    Byte* const later =
        encode_last_round(encoder, lanes, input + whole, size - tail - whole, escapes_end - tail);
    return with_batch<Encoder::kAbreast>(lanes.group_count, [&](auto batch) {
      return encode_rounds<batch>(encoder, lanes, input, whole, tier.escapes_per_1024, later);
    });
  });
  return static_cast<std::size_t>(escapes_end - escapes);
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
