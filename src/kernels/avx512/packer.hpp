// Packs one classic bit stream, a line at a time. Codewords are joined into quads of four, one in
// each 64-bit lane. A lane then keeps the stream's bytes that end within its quad.
#pragma once

#include "kernels/avx512/byte_table.hpp"
#include "kernels/generic/streams.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

using U64s = VectorOf<std::uint64_t>;

class QuadWriter {
 public:
  explicit QuadWriter(const BitCursor& cursor)
      : next_(cursor.next),
        quads_(U64s{} + (cursor.pending << 1 << (63 - cursor.pending_count))),
        tails_(quads_),
        ends_(U64s{} + cursor.pending_count) {}

  // Each 16-bit lane has a codeword in its top bits, and `spares` counts the bits below it.
  VORAZ_INLINE void put(Vector codes, Vector spares) {
    // A codeword at the top of one lane touches one at the bottom of the next. So do two pairs.
    const Vector pairs = _mm512_mask_srlv_epi16(codes, kOddWords, codes, spares);
    const Vector turns = _mm512_madd_epi16(spares, weights(0, 1, -1, 0));
    const Vector above = _mm512_madd_epi16(spares, weights(0, 0, 1, 1));
    const U64s quads = as<U64s>(
        _mm512_sllv_epi64(_mm512_rolv_epi32(pairs, turns), as<Vector>(as<U64s>(above) >> 32)));
    const U64s lengths = 64 - byte_sums(spares);

    // Each lane gathers the lengths up to its own, and adds them.
    const Vector firsts = permutation([](std::size_t i) { return i % 8 * 8; });
    ends_ = shuffle<last>(ends_, ends_) +
            byte_sums(_mm512_maskz_permutexvar_epi8(kTriangle, firsts, as<Vector>(lengths)));

    // Up to seven earlier bits share a byte with a quad, and the two quads before it have eight.
    const auto behind = [&](U64s earlier, U64s present) {
      return quads | as<U64s>(_mm512_srlv_epi64(as<Vector>(shuffle<previous>(earlier, present)),
                                                as<Vector>(lengths)));
    };
    const U64s tails = behind(quads_, quads);
    const U64s pending = ends_ & 7;
    const Vector whole = _mm512_sllv_epi64(as<Vector>(behind(tails_, tails)), as<Vector>(pending));
    quads_ = quads;
    tails_ = tails;

    // The top bytes of a lane are kept, as far down as they hold a bit of its own quad.
    const Vector own_bits = _mm512_permutexvar_epi8(
        permutation([](std::size_t i) { return i / 8 * 8; }), as<Vector>(lengths - pending));
    const std::uint64_t kept =
        _mm512_cmpgt_epi8_mask(own_bits, permutation([](std::size_t i) { return 56 - i % 8 * 8; }));
    Line{whole}.compressed(kept).store(next_);
    next_ += count_marks(kept);
  }

  [[nodiscard]] VORAZ_INLINE BitCursor finish() const {
    const std::uint64_t count = ends_[7] & 7;
    const std::uint64_t pending = tails_[7] >> 1 >> (63 - count);
    store(next_, pending);
    return {next_, pending, count};
  }

 private:
  static constexpr std::uint32_t kOddWords = 0xAAAAAAAA;
  static constexpr std::uint64_t kTriangle = 0xFF7F3F1F0F070301;

  static constexpr std::size_t last(std::size_t /*i*/, std::size_t n) { return n - 1; }
  static constexpr std::size_t previous(std::size_t i, std::size_t n) { return n - 1 + i; }

  VORAZ_INLINE static U64s byte_sums(Vector bytes) {
    return as<U64s>(_mm512_sad_epu8(bytes, _mm512_setzero_si512()));
  }

  VORAZ_INLINE static Vector weights(short a, short b, short c, short d) {
    const short four[] = {a, b, c, d};
    return as<Vector>(U64s{} + load<std::uint64_t>(four));
  }

  Byte* next_;
  U64s quads_;  // the last eight, at the top of their lanes
  U64s tails_;  // the same, each with the one before it below
  U64s ends_;   // their bit positions in the stream
};

[[gnu::flatten]] inline void pack_lines(const PackingTable& table, const Byte* input,
                                        std::size_t size, BitCursor& cursor) {
  const ByteTable<4> highs(table.highs, {});
  const ByteTable<4> lows(table.lows, {});
  const ByteTable<4> spares(table.spares, {});
  // Unpacking works within each 16 bytes, and this order makes up for it.
  const Vector order =
      permutation([](std::size_t i) { return i / 16 * 8 + i / 8 % 2 * 32 + i % 8; });
  const Vector zero = _mm512_setzero_si512();
  QuadWriter writer(cursor);
  for (; size >= kStepBytes; size -= kStepBytes, input += kStepBytes) {
    const Vector bytes = _mm512_permutexvar_epi8(order, vector_at(input));
    const Vector high = highs[bytes];
    const Vector low = lows[bytes];
    const Vector spare = spares[bytes];
    writer.put(_mm512_unpacklo_epi8(low, high), _mm512_unpacklo_epi8(spare, zero));
    writer.put(_mm512_unpackhi_epi8(low, high), _mm512_unpackhi_epi8(spare, zero));
  }
  cursor = writer.finish();
  pack_groups<Byte, 4>(table.entries, input, size, cursor);
}

constexpr Kernels with_packer(Kernels kernels) {
  kernels.pack_codes = pack_lines;
  kernels.pair_codes = nullptr;
  kernels.pack_pairs = nullptr;
  return kernels;
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
