// Classic bit streams: one table look-up per symbol, first bit lowest.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// Codewords that are joined apart from the stream, so that several groups are under way at once.
struct CodeGroup {
  std::uint64_t top = 0;
  std::uint64_t entry_sum = 0;

  VORAZ_INLINE void add(std::uint64_t entry) {
    top = top >> (entry & 63) | entry;
    entry_sum += entry;
  }

  [[nodiscard]] VORAZ_INLINE std::uint64_t length() const { return static_cast<Byte>(entry_sum); }
};

inline constexpr std::uint64_t kMaxGroupBits = 56;
static_assert(4 * kMaxPackedCodeBits <= kMaxGroupBits);

// The cursor goes by value, which keeps it in registers.
VORAZ_INLINE BitCursor put(BitCursor cursor, const CodeGroup& group) {
  const std::uint64_t bits = cursor.pending | group.top >> ((0 - group.entry_sum) & 63)
                                                               << cursor.pending_count;
  const std::uint64_t count = cursor.pending_count + group.length();
  store(cursor.next, bits);
  return {cursor.next + count / 8, bits >> (count & 56), count & 7};
}

// A Unit is one byte or two.
template <class Unit>
VORAZ_INLINE BitCursor put_singly(BitCursor cursor, const std::uint64_t* entries, const Byte* from,
                                  const Byte* to) {
#pragma GCC unroll 1
  for (; from < to; from += sizeof(Unit))
    cursor = put(cursor, {entries[load<Unit>(from)], entries[load<Unit>(from)]});
  return cursor;
}

// A group of kGroup bytes is a bet that their codewords fit one store.
template <class Unit, std::size_t kGroup>
[[gnu::flatten]] void pack_groups(const std::uint64_t* entries, const Byte* input, std::size_t size,
                                  BitCursor& start) {
  BitCursor cursor = start;
  const Byte* const end = input + size;
  for (const Byte* const last = end - size % (2 * kGroup); input < last;) {
#pragma GCC unroll 2
    for (int twice = 0; twice < 2; ++twice, input += kGroup) {
      CodeGroup group;
#pragma GCC unroll 8
      for (std::size_t at = 0; at < kGroup; at += sizeof(Unit))
        group.add(entries[load<Unit>(input + at)]);
      if (kGroup <= 4 || group.length() <= kMaxGroupBits) [[likely]] {
        cursor = put(cursor, group);
      } else {
        asm volatile("" ::: "memory");  // or the compiler keeps every entry at hand for this
        cursor = put_singly<Unit>(cursor, entries, input, input + kGroup);
      }
    }
  }
  start = put_singly<Unit>(cursor, entries, input, end);
}

template <class Unit, class Table>
void pack(const Table& table, const Byte* input, std::size_t size, BitCursor& cursor) {
  with_at_least<4, 6, 8>(
      table.mean_bits <= 5   ? 8
      : table.mean_bits <= 7 ? 6
                             : 4,
      [&](auto group) { pack_groups<Unit, group>(table.entries, input, size, cursor); });
}

inline void pair_codes(const PackingTable& table, unsigned alphabet, PairTable& pairs) {
  using Entries = VectorOf<std::uint64_t>;
  constexpr std::size_t kAtOnce = kVectorBytes / 8;
  pairs.mean_bits = table.mean_bits;
  for (std::size_t second = 0; second < alphabet; ++second) {
    const std::uint64_t entry = table.entries[second];
    if (entry == 0) continue;
    for (std::size_t first = 0; first < alphabet; first += kAtOnce) {
      const auto firsts = load<Entries>(table.entries + first);
      store(pairs.entries + 256 * second + first,
            (firsts >> (entry & 63) & ~std::uint64_t{0xFF}) + (firsts & 0xFF) + entry);
    }
  }
}

// One instruction, where a mask would take a copy as well.
VORAZ_INLINE std::uint64_t lowest(std::uint64_t bits, unsigned count) {
#ifdef __BMI2__
  return __builtin_ia32_bzhi_di(bits, count);
#else
  return bits & low_bits(count);
#endif
}

// Decodes kPerRefill symbols of each stream at a time, while that stays within the readable bytes.
// Returns how many of each it has done. Without the two volatiles, GCC juggles the positions in too
// few registers, and gathers the entries into vectors one by one.
template <std::size_t kPerRefill>
[[gnu::flatten, gnu::noinline]] std::size_t decode_side_by_side(
    const std::uint16_t* table, unsigned table_bits, const Byte* data, std::size_t readable,
    volatile std::size_t* positions, Byte* output, std::size_t slice) {
  // A refill yields 57 bits or more. The marker above them counts the bits that get used.
  constexpr std::size_t kRefillBytes = 7;
  constexpr std::uint64_t kMarker = std::uint64_t{1} << 63;
  constexpr std::size_t kRefills = 64;
  constexpr std::size_t kRow = kRefills * kPerRefill;

  // Whole entries are kept, and their symbols picked out afterwards by vectors. That saves a shift
  // for each symbol, and a register for each stream.
  alignas(64) std::uint16_t entries[kStreamCount * kRow];
  std::size_t done = 0;
  while (done + kPerRefill <= slice) {
    std::size_t furthest = 0;
    unroll<kStreamCount>(
        [&](auto s) { furthest = positions[s] > furthest ? positions[s] : furthest; });
    if (furthest / 8 + 8 + kRefillBytes > readable) break;
    const std::size_t safe = (readable - 8 - furthest / 8) / kRefillBytes;
    const std::size_t left = (slice - done) / kPerRefill;
    const std::size_t refills = safe < left ? safe : left;
    const std::size_t count = kPerRefill * (refills < kRefills ? refills : kRefills);
    std::uint64_t bits[kStreamCount];
    const auto refill = [&](auto s, std::size_t position) {
      bits[s] = (load<std::uint64_t>(data + position / 8) >> (position % 8)) | kMarker;
    };
    const auto settle = [&](auto s) {
      const std::size_t position = positions[s] + __builtin_clzll(bits[s]);
      positions[s] = position;
      return position;
    };
    unroll<kStreamCount>([&](auto s) { refill(s, positions[s]); });
#pragma GCC unroll 1
    for (volatile std::uint16_t* column = entries; column < entries + count; column += kPerRefill) {
      unroll<kPerRefill>([&](auto i) {
        unroll<kStreamCount>([&](auto s) {
          // The streams take turns to refill, so that the others fill the wait.
          if constexpr (s % kPerRefill == i) refill(s, settle(s));
          const std::uint16_t entry = table[lowest(bits[s], table_bits)];
          bits[s] >>= entry & 63;
          column[s * kRow + i] = entry;
        });
      });
    }
    unroll<kStreamCount>(settle);
    for (std::size_t s = 0; s < kStreamCount; ++s) {
      Byte* const symbols = output + s * slice + done;
      const std::uint16_t* const row = entries + s * kRow;
      std::size_t at = 0;
      for (; at + kVectorBytes <= count; at += kVectorBytes) {
        store(symbols + at,
              shuffle<every_other<1>>(load<U8s>(row + at), load<U8s>(row + at + kVectorBytes / 2)));
      }
      for (; at < count; ++at) symbols[at] = static_cast<Byte>(row[at] >> 8);
    }
    done += count;
  }
  return done;
}

inline void decode_streams(const std::uint16_t* table, unsigned table_bits, const Byte* data,
                           std::size_t readable, std::size_t* positions, Byte* output,
                           std::size_t size) {
  static_assert(4 * kStreamCodeBits <= 56);
  const std::size_t slice = stream_symbols(size);
  const auto decode = 5 * table_bits <= 56 ? decode_side_by_side<5> : decode_side_by_side<4>;
  const std::size_t done = decode(table, table_bits, data, readable, positions, output, slice);

  for (std::size_t s = 0; s < kStreamCount; ++s) {
    std::size_t position = positions[s];
    const std::size_t end = s + 1 < kStreamCount ? (s + 1) * slice : size;
    for (std::size_t at = s * slice + done; at < end; ++at) {
      const std::size_t byte = position / 8;
      std::uint32_t bits = 0;
      if (byte + 4 <= readable) {
        bits = load<std::uint32_t>(data + byte);
      } else {
        for (std::size_t i = byte; i < readable; ++i) bits |= unsigned{data[i]} << 8 * (i - byte);
      }
      const unsigned entry = table[lowest(bits >> (position % 8), table_bits)];
      position += entry & 63;
      output[at] = static_cast<Byte>(entry >> 8);
    }
    positions[s] = position;
  }
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
