// The hot loops. Every set computes exactly the same results; only the speed differs.
//
// Kernels touch nothing outside the ranges that they are given, except as each one states.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "kernels/lanes.hpp"
#include "kernels/memory.hpp"

namespace voraz::kernels {

// How far a kernel may stray past a range where its contract says so.
inline constexpr std::size_t kSlack = 2 * kStepBytes * kMaxGroups;

inline constexpr std::size_t kSampleWindow = 32;
inline constexpr std::size_t kMaxSortKeys = 288;
inline constexpr unsigned kLogFractionBits = 12;

// Classic bit streams. Six hide the latency of a table look-up and still fit the registers.
inline constexpr std::size_t kStreamCount = 6;
inline constexpr unsigned kStreamCodeBits = 12;
inline constexpr unsigned kMaxPackedCodeBits = 14;  // four codes and a partial byte fit 64 bits

// Every stream but the last holds this many symbols: a whole number of refills.
VORAZ_INLINE constexpr std::size_t stream_symbols(std::size_t total) {
  return total / (4 * kStreamCount) * 4;
}

// Codewords with their first bit lowest, as DEFLATE writes them.
struct alignas(64) PackingTable {
  std::uint16_t code[256];
  Byte length[256];
};

// The same for two bytes at once, indexed by them as a little-endian word.
struct PairTable {
  std::uint32_t code[256 * 256];
  Byte length[256 * 256];
};

// Fewer than 8 bits wait in `pending` between calls. They are also already stored at `next`.
struct BitCursor {
  Byte* next;
  std::uint64_t pending = 0;
  std::uint64_t pending_count = 0;
};

inline constexpr unsigned kMaxElementWidth = 8;

// Plane 0 holds each element's most significant byte. Before the split, `bias` is taken from that
// byte, and the top 16 bits are rotated left, which can bring an exponent into one byte.
struct PlaneLayout {
  Byte width = 1;  // 2, 4 or 8 for the kernels
  bool big_endian = false;
  Byte rotation = 0;  // 0 to 7
  Byte bias = 0;

  friend bool operator==(const PlaneLayout&, const PlaneLayout&) = default;
};

struct Kernels {
  const char* name;

  // Both set all 256 counts. `sample` reads kSampleWindow bytes every `stride`.
  void (*histogram)(const Byte* data, std::size_t size, std::uint32_t* counts);
  void (*sample)(const Byte* data, std::size_t windows, std::size_t stride, std::uint32_t* counts);
  // The sum of count * log2(count), in fixed point. The counts must add up to at most 2^20.
  std::uint64_t (*sum_count_log)(const std::uint32_t* counts, std::size_t size);
  // Sorts at most kMaxSortKeys distinct keys below 2^31.
  void (*sort_keys)(const std::uint32_t* keys, std::size_t size, std::uint32_t* sorted);

  // Leaves the escaped bytes just below `escapes_end` and returns their number. May overwrite
  // kSlack bytes below them, and below the words.
  std::size_t (*encode_lanes)(const TierEncoding& tier, LaneWriter& lanes, const Byte* input,
                              std::size_t size, Byte* escapes_end);
  // With no escapes, `tier.escape` is ignored. False if the words run out or the escapes are not
  // used up exactly. May read kSlack bytes past the escapes.
  bool (*decode_lanes)(const TierDecoding& tier, LaneReader& lanes, const Byte* escapes,
                       std::size_t escape_count, Byte* output, std::size_t size);

  // Sets one mask bit for each byte other than `filler`, and treats those bytes as encode_lanes
  // treats escapes. The mask is written in whole 64-bit words.
  std::size_t (*split_sparse)(const Byte* input, std::size_t size, Byte filler, Byte* mask,
                              Byte* others_end);
  // False unless the mask selects exactly `other_count` bytes. May read kSlack bytes past the mask
  // and the others.
  bool (*merge_sparse)(const Byte* mask, const Byte* others, std::size_t other_count, Byte filler,
                       Byte* output, std::size_t size);

  // May overwrite 64 bytes from the final cursor.
  void (*pack_codes)(const PackingTable& table, const Byte* input, std::size_t size,
                     BitCursor& cursor);
  // Fills in the pairs of bytes that are both below `alphabet`.
  void (*pair_codes)(const PackingTable& table, unsigned alphabet, PairTable& pairs);
  // As pack_codes, for an even size.
  void (*pack_pairs)(const PairTable& table, const Byte* input, std::size_t size,
                     BitCursor& cursor);
  // A table entry is symbol << 8 | length. Advances each stream's bit position; bits past
  // `readable` bytes read as zero.
  void (*decode_streams)(const std::uint16_t* table, unsigned table_bits, const Byte* data,
                         std::size_t readable, std::size_t* positions, Byte* output,
                         std::size_t size);

  void (*split_planes)(PlaneLayout layout, const Byte* input, std::size_t count,
                       Byte* const* planes);
  void (*join_planes)(PlaneLayout layout, const Byte* const* planes, std::size_t count,
                      Byte* output);

  // Of eight slices of `slice` bytes, gathers the lowest bits into one slice, and all the other
  // bits into seven.
  void (*peel_low_bits)(const Byte* input, std::size_t slice, Byte* low, Byte* rest);
  void (*restore_low_bits)(const Byte* low, const Byte* rest, std::size_t slice, Byte* output);
};

struct KernelSet {
  const Kernels* kernels;
  bool usable;  // on this CPU and operating system
};

// The sets in this build, slowest first.
std::span<const KernelSet> kernel_sets();

// The named set, or the fastest if the name is empty. Throws Error if it cannot run here.
const Kernels& choose(std::string_view name);

// choose(VORAZ_ISA), decided on first use.
const Kernels& active();

}  // namespace voraz::kernels
