// The loops around a kernel set's lane steps. Before including this, a set defines:
//
//   Line        64 bytes in registers: load, splat, store, marks_equal, store_expanded and the
//               static store_selected, and with_slots(marked, total, body), which picks how many
//               marks a line is expected to hold at most.
//   with_decoder(tier, body), with_encoder(tier, body)
//               call body with steps specialised for the tier. Each has a Group type, which loads
//               from and saves to a LaneGroup, and whole and partial steps.
#pragma once

#include "kernels/generic/patch.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// A set may have a shorter way than through a mask of bits.
template <std::size_t kSlots, class AnyLine>
VORAZ_INLINE void store_unescaped(const AnyLine& line, Byte* to, const AnyLine& escapes,
                                  const Byte*& from) {
  if constexpr (requires { line.template store_unescaped<kSlots>(to, escapes, from); }) {
    line.template store_unescaped<kSlots>(to, escapes, from);
  } else {
    const std::uint64_t marks = line.marks_equal(escapes);
    line.template store_expanded<kSlots>(to, marks, from);
    from += count_marks(marks);
  }
}

template <std::size_t kLines>
VORAZ_INLINE void prefetch(Upcoming::Range& range) {
  const Byte* const next = range.next;
  if (range.end - next < static_cast<std::ptrdiff_t>(64 * kLines)) return;
  unroll<kLines>([&](auto line) { __builtin_prefetch(next + 64 * line, 0, 2); });
  range.next = next + 64 * kLines;
}

template <std::size_t kSteps>
VORAZ_INLINE void prefetch(Upcoming& upcoming) {
  prefetch<2 * kSteps>(upcoming.restored);
  prefetch<kSteps>(upcoming.coded);
}

// A set takes up to kAbreast groups at a time. If that covers them all, their state stays in
// registers; if not, a round is a loop over batches.
template <std::size_t kBatch, std::size_t kAbreast>
VORAZ_INLINE std::size_t batches_in(std::size_t group_count) {
  return kBatch < kAbreast || kBatch == kMaxGroups ? 1 : group_count / kBatch;
}

template <std::size_t kAbreast, class Body>
VORAZ_INLINE auto with_batch(std::size_t group_count, Body&& body) {
  constexpr auto kAtMost = [](std::size_t n) {
    return static_cast<unsigned>(n < kAbreast ? n : kAbreast);
  };
  return with_at_least<1, kAtMost(2), kAtMost(kMaxGroups)>(group_count, body);
}

// Decodes whole rounds, and stops before the last byte, which an idle patch slot would pass.
// Returns how far it got. kSlots is 0 for a tier without escapes.
template <std::size_t kBatch, std::size_t kSlots, class Decoder>
[[gnu::flatten, gnu::noinline]] std::size_t decode_rounds(const Decoder& prepared, Byte escape,
                                                          LaneReader& lanes, const Byte*& escapes,
                                                          const Byte* escapes_end, Byte* output,
                                                          std::size_t size) {
  // Local copies, which byte stores cannot alias.
  const Decoder decoder = prepared;
  const Line escape_line = Line::splat(escape);
  const Byte* words = lanes.words;
  const Byte* const words_end = lanes.words_end;
  const Byte* next_escape = escapes;
  const std::size_t group_count = kBatch * batches_in<kBatch, Decoder::kAbreast>(lanes.group_count);
  typename Decoder::Group groups[kMaxGroups];
  for (std::size_t g = 0; g < group_count; ++g) groups[g].load(lanes.groups[g]);

  Byte* out = output;
  Byte* const end = output + ((size - 1) & (0 - group_count * kStepBytes));
  while (out < end && words <= words_end && (kSlots == 0 || next_escape <= escapes_end)) {
#pragma GCC unroll 1
    for (std::size_t first = 0; first < group_count; first += kBatch) {
      if (lanes.upcoming.any) prefetch<kBatch>(lanes.upcoming);
      decoder.template step<kBatch>(groups + first, words, [&](const Line& line) {
        if constexpr (kSlots == 0) {
          line.store(out);
        } else {
          store_unescaped<kSlots>(line, out, escape_line, next_escape);
        }
        out += kStepBytes;
      });
    }
  }

  for (std::size_t g = 0; g < group_count; ++g) groups[g].save(lanes.groups[g]);
  lanes.words = words;
  escapes = next_escape;
  return static_cast<std::size_t>(out - output);
}

// The last round, in which lanes past the end of the output use no bits.
template <class Decoder>
[[gnu::flatten]] bool decode_last_round(const Decoder& decoder, const Byte* escape,
                                        LaneReader& lanes, const Byte*& escapes, Byte* output,
                                        std::size_t size) {
  for (std::size_t at = 0; at < size; at += kStepBytes) {
    const std::size_t count = size - at < kStepBytes ? size - at : kStepBytes;
    typename Decoder::Group group;
    group.load(lanes.groups[at / kStepBytes]);
    const Line line = decoder.partial_step(group, lanes.words, count);
    group.save(lanes.groups[at / kStepBytes]);
    const std::uint64_t marks =
        escape != nullptr ? line.marks_equal(Line::splat(*escape)) & low_bits(count) : 0;
    Byte padded[kStepBytes + 1];
    if (marks == 0) {
      line.store(padded);
    } else {
      line.template store_expanded<kStepBytes>(padded, marks, escapes);
      escapes += count_marks(marks);
    }
    std::memcpy(output + at, padded, count);
  }
  return lanes.words <= lanes.words_end;
}

inline bool decode_lanes(const TierDecoding& tier, LaneReader& lanes, const Byte* escapes,
                         std::size_t escape_count, Byte* output, std::size_t size) {
  const Byte* const escapes_end = escapes + escape_count;
  return with_decoder(tier, [&](const auto& decoder) {
    const auto rounds = [&](auto slots) {
      return with_batch<std::decay_t<decltype(decoder)>::kAbreast>(
          lanes.group_count, [&](auto batch) {
            return decode_rounds<batch, decltype(slots)::value>(decoder, tier.escape, lanes,
                                                                escapes, escapes_end, output, size);
          });
    };
    const std::size_t done = escape_count == 0 ? rounds(std::integral_constant<unsigned, 0>{})
                                               : Line::with_slots(escape_count, size, rounds);
    return lanes.words <= lanes.words_end && escapes <= escapes_end &&
           decode_last_round(decoder, escape_count > 0 ? &tier.escape : nullptr, lanes, escapes,
                             output + done, size - done) &&
           escapes == escapes_end;
  });
}

// `size` is a whole number of rounds. Returns the new start of the escapes.
template <std::size_t kBatch, std::size_t kSlots, class Encoder>
[[gnu::flatten, gnu::noinline]] Byte* encode_rounds(const Encoder& prepared, LaneWriter& lanes,
                                                    const Byte* input, std::size_t size,
                                                    Byte* escapes) {
  const Encoder encoder = prepared;
  Byte* words = lanes.words;
  const std::size_t group_count = kBatch * batches_in<kBatch, Encoder::kAbreast>(lanes.group_count);
  typename Encoder::Group groups[kMaxGroups];
  for (std::size_t g = 0; g < group_count; ++g) groups[g].load(lanes.groups[g]);
  std::size_t first = 0;
  for (const Byte* end = input + size; end > input; end -= kBatch * kStepBytes) {
    first = group_count == kBatch ? 0 : (first - kBatch) & (group_count - 1);
    if (lanes.upcoming.any) prefetch<kBatch>(lanes.upcoming);
    unroll<kBatch>([&](auto from_last) {
      const Byte* const line = end - (from_last + 1) * kStepBytes;
      const std::uint64_t marks = encoder.step(groups[first + kBatch - 1 - from_last], line, words);
      Line::store_selected<kSlots>(line, marks, escapes);
      escapes -= count_marks(marks);
    });
  }
  for (std::size_t g = 0; g < group_count; ++g) groups[g].save(lanes.groups[g]);
  lanes.words = words;
  return escapes;
}

template <class Encoder>
[[gnu::flatten]] Byte* encode_last_round(const Encoder& encoder, LaneWriter& lanes,
                                         const Byte* input, std::size_t size, Byte* escapes) {
  while (size > 0) {
    const std::size_t step = (size - 1) / kStepBytes;
    const std::size_t count = size - step * kStepBytes;
    size -= count;
    Byte padded[kStepBytes] = {};
    std::memcpy(padded, input + size, count);
    typename Encoder::Group group;
    group.load(lanes.groups[step]);
    const std::uint64_t marks =
        encoder.partial_step(group, padded, lanes.words, count) & low_bits(count);
    group.save(lanes.groups[step]);
    Line::store_selected<kStepBytes>(padded, marks, escapes);
    escapes -= count_marks(marks);
  }
  return escapes;
}

inline std::size_t encode_lanes(const TierEncoding& tier, LaneWriter& lanes, const Byte* input,
                                std::size_t size, Byte* escapes_end) {
  const std::size_t whole = size - size % (lanes.group_count * kStepBytes);
  const Byte* const escapes = with_encoder(tier, [&](const auto& encoder) {
    Byte* const later = encode_last_round(encoder, lanes, input + whole, size - whole, escapes_end);
    return Line::with_slots(tier.escapes_per_1024, 1024, [&](auto slots) {
      return with_batch<std::decay_t<decltype(encoder)>::kAbreast>(
          lanes.group_count, [&](auto batch) {
            return encode_rounds<batch, decltype(slots)::value>(encoder, lanes, input, whole,
                                                                later);
          });
    });
  });
  return static_cast<std::size_t>(escapes_end - escapes);
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
