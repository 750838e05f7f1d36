// What each level trades between size and speed.
#pragma once

#include "entropy/census.hpp"
#include "entropy/context.hpp"

namespace voraz::entropy {

struct Tradeoffs {
  Scrutiny bytes;
  Scrutiny escapes;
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

inline constexpr Tradeoffs kNormalTradeoffs = {.bytes = {16 << 10, 2048, 512},
                                               .escapes = {64 << 10, 768, 512},
                                               .floats_per_sample = 32,
                                               .floats_per_piece = 16 << 10,
                                               .flat_code_loss = kPoint / 10,
                                               .short_lanes_loss = kPoint / 20,
                                               .noise_bits = kBit * 765 / 100,
                                               .noise_samples = 512,
                                               .tries_transforms = false};

inline constexpr Tradeoffs kFastTradeoffs = {.bytes = {16 << 10, 2048, 512},
                                             .escapes = {64 << 10, 256, 256},
                                             .floats_per_sample = 64,
                                             .floats_per_piece = 32 << 10,
                                             .flat_code_loss = kPoint,
                                             .short_lanes_loss = kPoint * 3 / 4,
                                             .noise_bits = kBit * 765 / 100,
                                             .noise_samples = 512,
                                             .tries_transforms = false};

inline constexpr Tradeoffs kBestTradeoffs = {.bytes = {8 << 10, 8 << 10, 8 << 10},
                                             .escapes = {8 << 10, 8 << 10, 8 << 10},
                                             .floats_per_sample = 2,
                                             .floats_per_piece = 4 << 10,
                                             .flat_code_loss = 0,
                                             .short_lanes_loss = 0,
                                             .noise_bits = kBit * 780 / 100,
                                             .noise_samples = 4096,
                                             .tries_transforms = true};

constexpr const Tradeoffs& tradeoffs_of(Effort effort) {
  if (effort == Effort::normal) return kNormalTradeoffs;
  return effort == Effort::fast ? kFastTradeoffs : kBestTradeoffs;
}

}  // namespace voraz::entropy
