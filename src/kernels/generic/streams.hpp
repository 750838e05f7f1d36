// Classic bit streams: one table look-up per symbol, first bit lowest.
#pragma once

#include "kernels/generic/vector.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

// A Unit is one byte or two.
template <class Unit, class Table>
[[gnu::flatten]] void pack(const Table& table, const Byte* input, std::size_t size,
                           BitCursor& cursor) {
  static_assert(4 * kMaxPackedCodeBits + 7 < 64);
  Byte* next = cursor.next;
  std::uint64_t bits = cursor.pending;
  std::uint64_t count = cursor.pending_count;
  const auto put = [&](const Byte* from) {
    const auto unit = load<Unit>(from);
    bits |= std::uint64_t{table.code[unit]} << count;
    count += table.length[unit];
  };
  const auto flush = [&] {
    store(next, bits);
    next += count / 8;
    bits >>= count & 56;
    count &= 7;
  };
  const Byte* const end = input + size;
  for (; end - input >= 16; input += 16) {
    unroll<4>([&](auto quad) {
      unroll<4 / sizeof(Unit)>([&](auto i) { put(input + 4 * quad + i * sizeof(Unit)); });
      flush();
    });
  }
  for (; input < end; input += sizeof(Unit)) {
    put(input);
    flush();
  }
  cursor = {next, bits, count};
}

inline void pair_codes(const PackingTable& table, unsigned alphabet, PairTable& pairs) {
  const PackingTable firsts = table;  // a copy, which the stores cannot alias
  const std::size_t width = (alphabet + kVectorBytes - 1) / kVectorBytes * kVectorBytes;
  // Multiplying, because only some CPUs shift each element by its own count.
  std::uint32_t scales[256];
  for (std::size_t first = 0; first < width; ++first) scales[first] = 1U << firsts.length[first];
  for (std::size_t second = 0; second < alphabet; ++second) {
    const std::uint32_t code = table.code[second];
    const Byte length = table.length[second];
    if (length == 0) continue;
    for (std::size_t first = 0; first < width; ++first) {
      pairs.code[256 * second + first] = firsts.code[first] | code * scales[first];
      pairs.length[256 * second + first] = static_cast<Byte>(firsts.length[first] + length);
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
