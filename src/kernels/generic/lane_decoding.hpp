// The loops around a kernel set's decoding steps.
#pragma once

#include "kernels/generic/lanes.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// A set may have a shorter way than through a mask of bits.
template <std::size_t kSlots, class Symbols>
VORAZ_INLINE void store_unescaped(const Symbols& symbols, Byte* to, const Line& escapes,
                                  const Byte*& from) {
  if constexpr (requires { symbols.template store_unescaped<kSlots>(to, escapes, from); }) {
    symbols.template store_unescaped<kSlots>(to, escapes, from);
  } else {
    const std::uint64_t marks = symbols.marks_equal(escapes);
    symbols.template store_expanded<kSlots>(to, marks, from);
    from += count_marks(marks);
  }
}

// `size` is a whole number of rounds, and an idle patch slot may write one byte past it. Stops
// early if the words or the escapes run out. kSlots is 0 for a tier without escapes.
template <std::size_t kBatch, std::size_t kSlots, class Decoder>
[[gnu::flatten, gnu::noinline]] void decode_rounds(const Decoder& prepared, Byte escape,
                                                   LaneReader& lanes, Escapes& escapes, Byte* out,
                                                   std::size_t size) {
  // Local copies, which byte stores cannot alias.
  const Decoder decoder = prepared;
  const Line escape_line = Line::splat(escape);
  const Byte* words = lanes.words;
  const Byte* const words_end = lanes.words_end;
  Upcoming upcoming = lanes.upcoming;
  const Byte* next_escape = escapes.next;
  const Byte* const escapes_end = escapes.end;
  Groups<kBatch, Decoder> groups(lanes);

  for (Byte* const end = out + size;
       out < end && words <= words_end && (kSlots == 0 || next_escape <= escapes_end);) {
#pragma GCC unroll 1
    for (std::size_t first = 0; first < groups.count; first += kBatch) {
      prefetch<kBatch * Decoder::kBytes>(upcoming);
      decoder.template step<kBatch>(
          groups.of + (groups.kInRegisters ? 0 : first), words, [&](const auto& symbols) {
            if constexpr (kSlots == 0) {
              symbols.store(out);
            } else {
              store_unescaped<kSlots>(symbols, out, escape_line, next_escape);
            }
            out += sizeof symbols;
          });
    }
  }

  groups.save(lanes);
  lanes.words = words;
  lanes.upcoming = upcoming;
  escapes.next = next_escape;
}

// The last round, which may leave out groups, and lanes of its last group.
template <class Decoder>
[[gnu::flatten]] void decode_last_round(const Decoder& decoder, Byte escape, LaneReader& lanes,
                                        Escapes& escapes, Byte* output, std::size_t size) {
  for (std::size_t at = 0; at < size;) {
    LaneGroup& saved = lanes.groups[at / Decoder::kBytes];
    typename Decoder::Group group;
    group.load(saved);
    Byte padded[Decoder::kBytes + 1];
    const std::size_t count = size - at < Decoder::kBytes ? size - at : Decoder::kBytes;
    if constexpr (Decoder::kBytes == kStepBytes) {
      decoder.partial_step(group, lanes.words, count).store(padded);
    } else {
      Byte* to = padded;
      decoder.template step<1>(&group, lanes.words, [&](const auto& symbols) {
        symbols.store(to);
        to += sizeof symbols;
      });
    }
    group.save(saved);
    for (std::size_t done = 0; escapes.any && done < count; done += kStepBytes) {
      const Line line = Line::load(padded + done);
      const std::uint64_t marks = line.marks_equal(Line::splat(escape)) & low_bits(count - done);
      line.template store_expanded<kStepBytes>(padded + done, marks, escapes.next);
      escapes.next += count_marks(marks);
    }
    std::memcpy(output + at, padded, count);
    at += count;
  }
}

template <class Decoder, class Body>
VORAZ_INLINE void with_escape_slots(const Escapes& escapes, Body&& body) {
  if (!escapes.any) return body(std::integral_constant<unsigned, 0>{});
  if constexpr (requires { Decoder::with_slots(0, body); }) {
    Decoder::with_slots(escapes.per_1024, body);
  } else {
    Line::with_slots(escapes.per_1024, 1024, body);
  }
}

template <class Tier>
bool decode_lanes(const Tier& tier, LaneReader& lanes, Escapes& escapes, Byte* output,
                  std::size_t size, std::size_t room) {
  const auto in_bounds = [&] {
    return lanes.words <= lanes.words_end && escapes.next <= escapes.end;
  };
  return with_decoder(tier, [&]<class Decoder>(const Decoder& decoder) {
    const std::size_t tail = Decoder::kBytes == kStepBytes ? 0 : size % Decoder::kBytes;
    const std::size_t whole =
        (room > size ? size : size - 1) & (0 - lanes.group_count * Decoder::kBytes);
    with_escape_slots<Decoder>(escapes, [&](auto slots) {
      with_batch<Decoder::kAbreast>(lanes.group_count, [&](auto batch) {
        decode_rounds<batch, decltype(slots)::value>(decoder, tier.escape, lanes, escapes, output,
                                                     whole);
      });
    });
    if (!in_bounds()) return false;
    decode_last_round(decoder, tier.escape, lanes, escapes, output + whole, size - tail - whole);
    escapes.next += tail;
    if (!in_bounds()) return false;
    std::memcpy(output + size - tail, escapes.next - tail, tail);
    return true;
  });
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
