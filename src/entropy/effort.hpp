// What each level trades between size and speed.
#pragma once

#include "entropy/census.hpp"
#include "entropy/context.hpp"

namespace voraz::entropy {

struct Tradeoffs {
  Scrutiny bytes;
  // Of floats, one in this many is sampled, and a table may start at each piece of that many.
  std::size_t floats_per_sample;
  std::size_t floats_per_piece;
  // What a faster code may lose, for each byte of input.
  Cost flat_code_loss;
  Cost short_lanes_loss;
  // A plane is stored if its bytes would cost this much each: coding it is not worth the time.
  Cost noise_bits;
  std::size_t noise_samples;
  // Transforms are compared by coding the data with each, and not from a sample.
  bool tries_transforms;
};

inline constexpr Cost kPoint = kByte / 100;  // of the input's size, for each byte

constexpr Tradeoffs tradeoffs_of(Effort effort) {
  switch (effort) {
    case Effort::fast:
      return {{32 << 10, 2048, 512}, 64, 32 << 10, kPoint, kPoint, kBit * 765 / 100, 512, false};
    case Effort::best:
      return {{8 << 10, 8 << 10, 8 << 10}, 2, 4 << 10, 0, 0, kBit * 780 / 100, 4096, true};
    default:
      return {{16 << 10, 2048, 512}, 32,  16 << 10, kPoint / 10, kPoint / 20,
              kBit * 765 / 100,      512, false};
  }
}

}  // namespace voraz::entropy
