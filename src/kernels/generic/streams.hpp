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

// A Unit is one byte or two. A group of kGroup bytes is a bet that their codewords fit one store.
template <class Unit, std::size_t kGroup>
[[gnu::flatten]] void pack_groups(const std::uint64_t* entries, const Byte* input, std::size_t size,
                                  BitCursor& cursor) {
  constexpr std::uint64_t kMaxGroupBits = 56;
  static_assert(4 * kMaxPackedCodeBits <= kMaxGroupBits);
  Byte* next = cursor.next;
  std::uint64_t bits = cursor.pending;
  std::uint64_t count = cursor.pending_count;
  const auto put = [&](const CodeGroup& group) {
    bits |= group.top >> ((0 - group.entry_sum) & 63) << count;
    count += group.length();
    store(next, bits);
    next += count / 8;
    bits >>= count & 56;
    count &= 7;
  };
  const auto put_singly = [&](const Byte* from, const Byte* to) {
#pragma GCC unroll 1
    for (; from < to; from += sizeof(Unit))
      put({entries[load<Unit>(from)], entries[load<Unit>(from)]});
  };
  const Byte* const end = input + size;
  for (const Byte* const last = end - size % (2 * kGroup); input < last;) {
    unroll<2>([&](auto /*twice*/) {
      CodeGroup group;
      unroll<kGroup / sizeof(Unit)>(
          [&](auto i) { group.add(entries[load<Unit>(input + i * sizeof(Unit))]); });
      if (kGroup <= 4 || group.length() <= kMaxGroupBits) [[likely]] {
        put(group);
      } else {
        asm volatile("" ::: "memory");  // or the compiler keeps every entry at hand for this
        put_singly(input, input + kGroup);
      }
      input += kGroup;
    });
  }
  put_singly(input, end);
  cursor = {next, bits, count};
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

[[gnu::flatten]] inline void decode_streams(const std::uint16_t* table, unsigned table_bits,
                                            const Byte* data, std::size_t readable,
                                            std::size_t* positions, Byte* output,
                                            std::size_t size) {
  // A refill yields 57 bits or more. The marker above them counts the bits that get used.
  constexpr std::size_t kRefillBits = 4 * kStreamCodeBits;
  constexpr std::uint64_t kMarker = std::uint64_t{1} << 63;
  static_assert(kRefillBits <= 56);
  const std::uint64_t index_mask = low_bits(table_bits);
  const std::size_t slice = stream_symbols(size);

  std::size_t done = 0;
  while (done < slice) {
    std::size_t furthest = 0;
    unroll<kStreamCount>(
        [&](auto s) { furthest = positions[s] > furthest ? positions[s] : furthest; });
    if (furthest / 8 + 8 > readable) break;
    const std::size_t safe_end = done + 4 * (1 + (readable - 8 - furthest / 8) / (kRefillBits / 8));
    for (const std::size_t stop = safe_end < slice ? safe_end : slice; done < stop; done += 4) {
      std::uint64_t bits[kStreamCount];
      unroll<kStreamCount>([&](auto s) {
        bits[s] = (load<std::uint64_t>(data + positions[s] / 8) >> (positions[s] % 8)) | kMarker;
      });
      Byte* const column = output + done;
      unroll<4>([&](auto i) {
        unroll<kStreamCount>([&](auto s) {
          const unsigned entry = table[bits[s] & index_mask];
          bits[s] >>= entry & 63;
          column[s * slice + i] = static_cast<Byte>(entry >> 8);
        });
      });
      unroll<kStreamCount>([&](auto s) { positions[s] += __builtin_clzll(bits[s]); });
    }
  }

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
      const unsigned entry = table[(bits >> (position % 8)) & index_mask];
      position += entry & 63;
      output[at] = static_cast<Byte>(entry >> 8);
    }
    positions[s] = position;
  }
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
