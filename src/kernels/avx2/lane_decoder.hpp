// AVX2 has no 16-bit variable shift, so shifts are multiplications. Its look-ups take only 16
// entries, so they lean on the code being canonical: short codes come first, long ones last.
//
// Words fill two registers, lanes 0-15 and 16-31. Indices and lengths are packed into one, where
// the packing instructions put them: lanes 0-7, 16-23, 8-15, 24-31.
#pragma once

#include "kernels/avx2/packed_symbols.hpp"

namespace voraz::kernels::avx2 {

struct DecoderGroup {
  Vector current[2];
  Vector next[2];
  Vector unread;  // packed

  VORAZ_INLINE void load(const LaneGroup& from) {
    unroll<2>([&](auto half) {
      current[half] = voraz::load<Vector>(from.current + 16 * half);
      next[half] = voraz::load<Vector>(from.next + 16 * half);
    });
    unread = _mm256_packus_epi16(voraz::load<Vector>(from.unread),
                                 voraz::load<Vector>(from.unread + 16));
  }

  VORAZ_INLINE void save(LaneGroup& to) const {
    unroll<2>([&](auto half) {
      store(to.current + 16 * half, current[half]);
      store(to.next + 16 * half, next[half]);
    });
    store(to.unread, _mm256_unpacklo_epi8(unread, _mm256_setzero_si256()));
    store(to.unread + 16, _mm256_unpackhi_epi8(unread, _mm256_setzero_si256()));
  }

  // Takes `bits` from each lane, and refills those that run short.
  VORAZ_INLINE void consume(Vector bits, const Byte*& words) {
    const Vector left = _mm256_sub_epi8(unread, bits);
    const std::uint32_t refills = sign_bits(left);
    unread = left & bytes_of(15);
    unroll<2>([&](auto half) {
      // Each mask is kept as the offset of its 16-byte shuffle.
      const std::size_t low = std::rotr(refills, 8 * static_cast<int>(half) - 4) & 0xFF0;
      const std::size_t high = std::rotr(refills, 8 * static_cast<int>(half) + 12) & 0xFF0;
      const auto* shuffles = reinterpret_cast<const Byte*>(&kExpandWords);
      const Vector order = halves_at(shuffles + low, shuffles + high);
      const Byte* const middle = words + 2 * count_marks(low);
      const Vector fresh = look_up(halves_at(words, middle), order);
      words = middle + 2 * count_marks(high);
      current[half] = by_sign(order, current[half], next[half]);
      next[half] = by_sign(order, next[half], fresh);
    });
  }
};

// Codes of up to four bits are told apart by an index's top four bits.
inline constexpr unsigned kSlotsPerPrefix = kTierSlots >> kShortBits;

// The number of slots whose codes have at most `bits` bits.
VORAZ_INLINE unsigned slots_up_to(const TierDecoding& tier, int bits) {
  unsigned slots = 0;
  for (std::size_t at = 0; at < kTierSlots; at += 32) {
    slots += __builtin_popcount(
        sign_bits(_mm256_cmpgt_epi8(bytes_of(bits + 1), load<Vector>(tier.length + at))));
  }
  return slots;
}

// The last kRows * 16 slots cover all codes of more than four bits.
template <std::size_t kRows>
class Decoder {
 public:
  using Group = DecoderGroup;
  // A step is one long chain of dependent instructions. Two in lockstep fill each other's gaps.
  static constexpr std::size_t kAbreast = 2;
  static constexpr std::size_t kBytes = kStepBytes;

  // Sixteen escapes in a step can be replaced at once.
  template <class Body>
  VORAZ_INLINE static auto with_slots(unsigned escapes_per_1024, Body&& body) {
    return with_at_least<16, kStepBytes>(escapes_per_1024 / 8, body);
  }

  explicit Decoder(const TierDecoding& tier)
      : late_symbols_(tier.symbol + kFirstLateSlot),
        last_of_five_(bytes_of(static_cast<int>(slots_up_to(tier, 5)) - 1)),
        last_of_six_(bytes_of(static_cast<int>(slots_up_to(tier, 6)) - 1)) {
    Byte symbols[16];
    Byte lengths[16];
    for (std::size_t prefix = 0; prefix < 16; ++prefix) {
      const std::size_t slot = prefix * kSlotsPerPrefix;
      symbols[prefix] = slot < kFirstLateSlot ? tier.symbol[slot] : Byte{0};
      lengths[prefix] = tier.length[slot] < 5 ? tier.length[slot] : Byte{5};
    }
    early_symbols_ = table_at(symbols);
    lengths_to_five_ = table_at(lengths);
  }

  template <std::size_t kCount, class Emit>
  VORAZ_INLINE void step(Group* groups, const Byte*& words, Emit&& emit) const {
    Window windows[kCount];
    Code first[kCount];
    Code second[kCount];
    unroll<kCount>([&](auto i) { windows[i] = window_of(groups[i]); });
    unroll<kCount>([&](auto i) { first[i] = code_in(windows[i]); });
    unroll<kCount>([&](auto i) { windows[i] = skip(windows[i], first[i].length); });
    unroll<kCount>([&](auto i) { second[i] = code_in(windows[i]); });
    unroll<kCount>([&](auto i) {
      groups[i].consume(_mm256_add_epi8(first[i].length, second[i].length), words);
    });
    unroll<kCount>([&](auto i) { emit(symbols_of(first[i], second[i])); });
  }

  VORAZ_INLINE Line partial_step(Group& group, const Byte*& words, std::size_t count) const {
    const Vector offsets = _mm256_setr_epi64x(0x0E0C0A0806040200, 0x2E2C2A2826242220,
                                              0x1E1C1A1816141210, 0x3E3C3A3836343230);
    const Window window = window_of(group);
    const Code first = code_in(window);
    const Code second = code_in(skip(window, first.length));
    group.consume(_mm256_add_epi8(first.length & before(count, offsets),
                                  second.length & before(count - 1, offsets)),
                  words);
    return symbols_of(first, second).line();
  }

 private:
  static constexpr std::size_t kFirstLateSlot = kTierSlots - 16 * kRows;

  // A used bit, then the 15 coming ones. A window of 16 would need a multiplier of 2^16.
  struct Window {
    Vector half[2];
  };

  struct Code {
    Vector slot;
    Vector prefix;
    Vector length;
  };

  VORAZ_INLINE static Window window_of(const Group& group) {
    // 2^(15 - unread), a byte at a time.
    const Vector low =
        look_up(_mm256_setr_epi64x(0, 0x0102040810204080, 0, 0x0102040810204080), group.unread);
    const Vector high =
        look_up(_mm256_setr_epi64x(0x0102040810204080, 0, 0x0102040810204080, 0), group.unread);
    const Vector scale[2] = {_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)};
    Window window;
    unroll<2>([&](auto half) {
      window.half[half] = _mm256_mullo_epi16(group.current[half], scale[half]) |
                          _mm256_mulhi_epu16(group.next[half], scale[half]);
    });
    return window;
  }

  VORAZ_INLINE static Window skip(const Window& window, Vector length) {
    const Vector zero = _mm256_setzero_si256();
    const Vector scale =
        look_up(_mm256_set1_epi64x(static_cast<long long>(0x8040201008040201)), length);
    return {_mm256_mullo_epi16(window.half[0], _mm256_unpacklo_epi8(scale, zero)),
            _mm256_mullo_epi16(window.half[1], _mm256_unpackhi_epi8(scale, zero))};
  }

  [[nodiscard]] VORAZ_INLINE Code code_in(const Window& window) const {
    const Vector top = _mm256_packus_epi16(_mm256_srli_epi16(window.half[0], 8),
                                           _mm256_srli_epi16(window.half[1], 8));
    const Vector slot = top & bytes_of(kTierSlots - 1);
    const Vector prefix = _mm256_srli_epi16(top, kTierBits - kShortBits) & bytes_of(15);
    const Vector minus_extra = _mm256_add_epi8(_mm256_cmpgt_epi8(slot, last_of_five_),
                                               _mm256_cmpgt_epi8(slot, last_of_six_));
    return {slot, prefix, _mm256_sub_epi8(look_up(lengths_to_five_, prefix), minus_extra)};
  }

  [[nodiscard]] VORAZ_INLINE Vector symbol_of(const Code& code) const {
    if constexpr (kFirstLateSlot == 0) return late_symbols_[code.slot];
    return look_up(early_symbols_, code.prefix) ^
           late_symbols_[_mm256_sub_epi8(code.slot, bytes_of(kFirstLateSlot))];
  }

  [[nodiscard]] VORAZ_INLINE PackedSymbols<2> symbols_of(const Code& first,
                                                         const Code& second) const {
    return {symbol_of(first), symbol_of(second)};
  }

  WideTable<kRows> late_symbols_;
  Vector early_symbols_;
  Vector lengths_to_five_;
  Vector last_of_five_;
  Vector last_of_six_;
};

template <class Body>
VORAZ_INLINE auto with_decoder(const TierDecoding& tier, Body&& body) {
  const unsigned long_slots = kTierSlots - slots_up_to(tier, kShortBits);
  return with_at_least<1, 2, 3, 4, 6, 8>((long_slots + 15) / 16,
                                         [&](auto rows) { return body(Decoder<rows>(tier)); });
}

}  // namespace voraz::kernels::avx2
