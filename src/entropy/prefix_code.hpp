// A complete canonical code over bytes, and the forms in which the kernels take it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "kernels/kernels.hpp"

namespace voraz::entropy {

// Only the symbols that have a code are listed, so that work on small alphabets stays small.
struct PrefixCode {
  std::size_t size = 0;  // at least 2
  Byte symbols[256];     // ascending
  Byte lengths[256];

  void add(Byte symbol, unsigned length) {
    symbols[size] = symbol;
    lengths[size++] = static_cast<Byte>(length);
  }

  [[nodiscard]] std::span<const Byte> length_span() const { return {lengths, size}; }
};

struct alignas(64) StreamDecoding {
  std::uint16_t entries[1U << kernels::kStreamCodeBits];
  unsigned bits;
};

// These two take codes of up to kTierBits.
void prepare(const PrefixCode& code, Byte escape, kernels::TierDecoding& tier);
void prepare(const PrefixCode& code, std::optional<Byte> escape, unsigned escapes_per_1024,
             kernels::TierEncoding& tier);

// These two take codes of up to kShortBits. For encoding there are at most 15 besides the escape.
void prepare(const PrefixCode& code, Byte escape, kernels::ShortDecoding& tier);
void prepare(const PrefixCode& code, std::optional<Byte> escape, unsigned escapes_per_1024,
             kernels::ShortEncoding& tier);

void prepare(const PrefixCode& code, StreamDecoding& table);
void prepare(const PrefixCode& code, kernels::PackingTable& table);

}  // namespace voraz::entropy
