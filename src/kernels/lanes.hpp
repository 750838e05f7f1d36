// What the lane kernels work on. docs/format.md defines the coder itself.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/memory.hpp"

namespace voraz::kernels {

// Seven bits keep a whole table in vector registers, and two codes within one 16-bit word.
inline constexpr unsigned kTierBits = 7;
inline constexpr unsigned kTierSlots = 1U << kTierBits;

// One step moves a group of lanes on by two symbols each.
inline constexpr std::size_t kGroupLanes = 32;
inline constexpr std::size_t kStepBytes = 2 * kGroupLanes;
inline constexpr unsigned kMaxGroups = 4;

// Short lanes have codes of at most four bits, so a step moves them on by four symbols each.
inline constexpr unsigned kShortBits = 4;
inline constexpr unsigned kShortSlots = 1U << kShortBits;
inline constexpr std::size_t kShortStepBytes = 4 * kGroupLanes;

// A lane's coming bits are the low `unread` bits of `current`, then all of `next`, high to low.
struct alignas(64) LaneGroup {
  std::uint16_t current[kGroupLanes];
  std::uint16_t next[kGroupLanes];
  std::uint16_t unread[kGroupLanes];  // 0 to 15
};

// Lanes are bound by arithmetic, and the copying around them by memory. So that the two overlap,
// lanes prefetch what will be wanted after them. This only affects speed.
struct Upcoming {
  // Prefetching cannot fault, so this may run past the memory that it starts in.
  struct Stream {
    Stream() = default;
    Stream(const Byte* start, std::size_t bytes_per_symbol)
        : next(reinterpret_cast<std::uintptr_t>(start)), pace(bytes_per_symbol) {}

    [[nodiscard]] Stream earlier(std::size_t bytes) const {
      Stream moved = *this;
      moved.next -= bytes;
      return moved;
    }

    [[nodiscard]] Stream later(std::size_t bytes) const { return earlier(0 - bytes); }

    std::uintptr_t next = 0;
    std::size_t pace = 0;  // bytes for each symbol
  };

  Stream restored;  // its pace is 0 if nothing is wanted
  Stream coded;
};

struct LaneReader {
  LaneGroup groups[kMaxGroups];
  unsigned group_count;  // 1, 2 or 4
  const Byte* words;
  const Byte* words_end;  // 2 * kStepBytes * group_count more bytes must be readable
  Upcoming upcoming;
};

// The encoder runs the decoder backwards, so `words` moves down.
struct LaneWriter {
  LaneGroup groups[kMaxGroups];
  unsigned group_count;
  Byte* words;
  Upcoming upcoming;
};

// A complete canonical code, indexed by the next seven bits.
struct alignas(64) TierDecoding {
  Byte symbol[kTierSlots];
  Byte length[kTierSlots];
  Byte escape;  // the symbol that stands for "the next byte of the tier below", if there is one
};

// The same, indexed by the next four bits.
struct alignas(32) ShortDecoding {
  Byte symbol[kShortSlots];
  Byte length[kShortSlots];
  Byte escape;
};

// The bytes that a tier's escapes stand for. kSlack more bytes must be readable.
struct Escapes {
  const Byte* next;
  const Byte* end;
  bool any;           // if not, the tier's escape is an ordinary symbol
  unsigned per_1024;  // which only affects speed
};

// All coded bytes lie in the `span` values from `first`, modulo 256.
struct SymbolRange {
  Byte first;
  unsigned span;
};

// A codeword is held under a leading 1 bit, which gives its length.
struct alignas(64) TierEncoding {
  static constexpr Byte kEmptyCode = 1;

  Byte code_xor_escape[256];  // so zero for every byte that escapes
  Byte escape_code;  // without an escape, kEmptyCode: strays are reported, and spoil the lanes
  SymbolRange range;
  unsigned escapes_per_1024;  // an estimate, which only affects speed
};

struct alignas(64) ShortEncoding {
  Byte index[256];  // into the next two. 0 for every byte that escapes.
  Byte code[kShortSlots];
  Byte length[kShortSlots];  // without an escape length[0] is 0, and strays spoil the lanes
  SymbolRange range;
  unsigned escapes_per_1024;
};

}  // namespace voraz::kernels
