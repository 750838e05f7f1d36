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

// The fraction of log2(x), given the bits of x as a float, for one value or a vector of them. The
// float only serves to find the leading bit, so every CPU gets the same result.
template <class Bits>
VORAZ_INLINE constexpr Bits log_fraction(Bits bits) {
  // log2(1 + f) = f + f (1 - f) (0.4229 - 0.1593 f), within 0.001; all scaled by 2^15.
  const Bits f = (bits >> 8) & 0x7FFF;
  const Bits bulge = ((f * (0x8000 - f)) >> 15) * (13858 - ((5220 * f) >> 15));
  return (f + (bulge >> 15)) >> (15 - kLogFractionBits);
}

// Classic bit streams. Six hide the latency of a table look-up and still fit the registers.
inline constexpr std::size_t kStreamCount = 6;
inline constexpr unsigned kStreamCodeBits = 12;
inline constexpr unsigned kMaxPackedCodeBits = 14;  // four codes and a partial byte fit 64 bits

// Every stream but the last holds this many symbols: a whole number of refills.
VORAZ_INLINE constexpr std::size_t stream_symbols(std::size_t total) {
  return total / (4 * kStreamCount) * 4;
}

// Codewords have their first bit lowest, as DEFLATE has it.
struct alignas(64) PackingTable {
  // A codeword in the top bits, and its length in the low byte. One load then serves for the shift,
  // the bits and the count.
  std::uint64_t entries[256];
  // The same for look-ups in registers: each entry's top two bytes, and 16 less the length.
  Byte highs[256];
  Byte lows[256];
  Byte spares[256];
  unsigned mean_bits;  // rounded up; it only affects speed

  void set(std::size_t byte, std::uint64_t codeword, unsigned bits) {
    const std::uint64_t entry = bits == 0 ? 0 : codeword << (64 - bits) | bits;
    entries[byte] = entry;
    highs[byte] = static_cast<Byte>(entry >> 56);
    lows[byte] = static_cast<Byte>(entry >> 48);
    spares[byte] = static_cast<Byte>(16 - bits);
  }

  [[nodiscard]] unsigned length(std::size_t byte) const { return static_cast<Byte>(entries[byte]); }
};

// Entries for two bytes at once, indexed by them as a little-endian word.
struct PairTable {
  std::uint64_t entries[256 * 256];
  unsigned mean_bits;  // for each byte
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

// Little-endian floats of 2 or 4 bytes, whose top 16 bits are turned as for planes. The upper byte
// is the symbol, and the other bits are kept raw.
struct FloatLayout {
  Byte width;
  // The rotation is 2 instead of 1, and the lower byte's lowest bit is zero and is not kept.
  bool narrow;
  Byte bias;
  // Of narrow floats: the symbol ends in the sign, which trades places with the mantissa's top bit.
  bool codes_sign = false;
};

// Narrow floats are packed this many at a time.
inline constexpr std::size_t kFloatBatch = 512;

// The bytes that the raw bits of `count` floats take. A last, partial batch is not packed.
VORAZ_INLINE constexpr std::size_t float_raw_size(FloatLayout layout, std::size_t count) {
  return count * (layout.width - 1U) -
         (layout.narrow ? count / kFloatBatch * (kFloatBatch / 8) : 0);
}

// Elements are subtracted as unsigned integers. The sign of each difference is then folded in just
// above its lowest `kept_bits`, so that small ones have zeros on top. Results are little-endian.
struct DifferenceLayout {
  Byte width;  // 1, 2, 4 or 8
  bool big_endian;
  Byte kept_bits;  // below 8 * width
};

// How many elements back each successive difference reaches.
struct Lags {
  static constexpr unsigned kMax = 3;

  std::uint32_t of[kMax] = {};
  unsigned count = 0;
};

// Values of 1, 2 or 4 bits. Of each `span` bytes, the lowest bits hold `span` consecutive values,
// the next bits the next values, and so on. The span is a multiple of 16, or 1 for single bits.
struct BitPacking {
  Byte bits = 0;
  Byte span = 0;
};

// A flat code: 2^bits symbols, each with a codeword of that many bits.
struct FlatCode {
  static constexpr unsigned kMaxRows = 4;  // distinct upper halves among the symbols, to encode

  alignas(16) Byte symbols[16];
  unsigned bits;  // 1, 2 or 4
};

struct Kernels {
  const char* name;

  // Both set all 256 counts. `sample` reads kSampleWindow bytes every `stride`.
  void (*histogram)(const Byte* data, std::size_t size, std::uint32_t* counts);
  void (*sample)(const Byte* data, std::size_t windows, std::size_t stride, std::uint32_t* counts);
  // The sum of count * log2(count), in fixed point. The counts must add up to at most 2^20.
  std::uint64_t (*sum_count_log)(const std::uint32_t* counts, std::size_t size);
  // Of 256 counts.
  std::uint32_t (*count_nonzero)(const std::uint32_t* counts);
  // Sorts at most kMaxSortKeys distinct keys below 2^31.
  void (*sort_keys)(const std::uint32_t* keys, std::size_t size, std::uint32_t* sorted);

  // Leaves the escaped bytes just below `escapes_end` and returns their number. May overwrite
  // kSlack bytes below them, and below the words.
  std::size_t (*encode_lanes)(const TierEncoding& tier, LaneWriter& lanes, const Byte* input,
                              std::size_t size, Byte* escapes_end);
  // False if the words or the escapes run out. May overwrite `room` bytes, which is at least
  // `size`; it is faster with one to spare. A run may be coded in parts that are whole rounds.
  bool (*decode_lanes)(const TierDecoding& tier, LaneReader& lanes, Escapes& escapes, Byte* output,
                       std::size_t size, std::size_t room);
  // The same for short lanes, where the bytes after the last whole step all count as escaped.
  std::size_t (*encode_short_lanes)(const ShortEncoding& tier, LaneWriter& lanes, const Byte* input,
                                    std::size_t size, Byte* escapes_end);
  bool (*decode_short_lanes)(const ShortDecoding& tier, LaneReader& lanes, Escapes& escapes,
                             Byte* output, std::size_t size, std::size_t room);

  // Packs size * bits / 8 bytes, rounded up. A byte without a code gets some other's, and a bit in
  // `strays`, which is written in whole 64-bit words. A run may be coded in parts of 512 bytes.
  void (*pack_flat)(const FlatCode& code, const Byte* input, std::size_t size, Byte* packed,
                    Byte* strays);
  // False unless the unused bits of the last packed bytes are zero.
  bool (*unpack_flat)(const FlatCode& code, const Byte* packed, Byte* output, std::size_t size);

  // Sets one mask bit for each element other than `filler`, and treats those elements as
  // encode_lanes treats escapes. May overwrite 8 bytes past the mask. Sizes count bytes.
  std::size_t (*split_sparse)(const Byte* input, std::size_t size, unsigned width,
                              std::uint64_t filler, Byte* mask, Byte* others_end);
  // False unless the mask selects exactly the others. May read kSlack bytes past both.
  bool (*merge_sparse)(const Byte* mask, const Byte* others, std::size_t others_size,
                       unsigned width, std::uint64_t filler, Byte* output, std::size_t size);

  // Every byte must have a code. May overwrite 64 bytes from the final cursor.
  void (*pack_codes)(const PackingTable& table, const Byte* input, std::size_t size,
                     BitCursor& cursor);
  // Fills in the pairs of bytes that are both below `alphabet`. This and the next are null in a set
  // whose pack_codes is faster.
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

  // A run may be coded in parts that are whole batches. False if narrow floats do not fit.
  bool (*split_floats)(FloatLayout layout, const Byte* input, std::size_t count, Byte* symbols,
                       Byte* raw);
  void (*join_floats)(FloatLayout layout, const Byte* symbols, const Byte* raw, std::size_t count,
                      Byte* output);

  // Differences from another array, and from earlier elements. Both are undone in place.
  void (*subtract_base)(DifferenceLayout layout, const Byte* input, const Byte* base,
                        std::size_t count, Byte* differences);
  void (*add_base)(DifferenceLayout layout, const Byte* base, std::size_t count, Byte* data);
  void (*subtract_lags)(DifferenceLayout layout, const Lags& lags, const Byte* input,
                        std::size_t count, Byte* differences);
  void (*add_lags)(DifferenceLayout layout, const Lags& lags, std::size_t count, Byte* data);

  // Copies `count` fields of `size` bytes, which start at the given strides.
  void (*copy_fields)(const Byte* from, std::size_t from_stride, Byte* to, std::size_t to_stride,
                      std::size_t size, std::size_t count);
  // Between `size` packed bytes, which are whole spans, and one byte for each value, in which it
  // lies at `shift`. At shift 0 unpacking replaces those bytes, and otherwise adds to them.
  void (*unpack_bits)(BitPacking packing, const Byte* packed, std::size_t size, unsigned shift,
                      Byte* values);
  void (*pack_bits)(BitPacking packing, const Byte* values, unsigned shift, Byte* packed,
                    std::size_t size);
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
