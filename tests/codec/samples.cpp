#include "codec/samples.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace voraz::test {
namespace {

void put(Data& data, std::uint64_t value, int width = 1) {
  for (int i = 0; i < width; ++i) data.push_back(static_cast<std::uint8_t>(value >> 8 * i));
}

// Each value is half as likely as the one `spread` before it.
std::uint64_t falling(Random& random, std::size_t spread) {
  const auto step = static_cast<std::uint64_t>(std::countr_zero(random.next() | 1U << 24));
  return step * spread + random.below(spread);
}

// A float with a bell-shaped value near 2^-6.
std::uint64_t weight(Random& random, int exponent_bits, int mantissa_bits) {
  std::int64_t sum = 0;
  for (int i = 0; i < 4; ++i) sum += static_cast<std::int64_t>(random.next()) >> 3;
  const auto magnitude = static_cast<std::uint64_t>(sum < 0 ? -sum : sum) | std::uint64_t{1} << 52;
  const int zeros = std::countl_zero(magnitude);
  const std::uint64_t exponent = (1U << (exponent_bits - 1)) - 3 - zeros;
  const std::uint64_t sign = sum < 0 ? 1 : 0;
  return (sign << exponent_bits | exponent) << mantissa_bits |
         magnitude << zeros << 1 >> (64 - mantissa_bits);
}

// Smooth, and from 0 to `height`.
std::uint64_t wave(std::uint64_t time, std::uint64_t period, std::uint64_t height) {
  const std::uint64_t half = period / 2;
  const std::uint64_t t = time % half;
  const std::uint64_t arc = 2 * height * t * (half - t) / (half * half);
  return time / half % 2 == 0 ? height / 2 + arc : height / 2 - arc;
}

// Each column and each row adds its own value, so only both neighbours together predict a cell.
std::uint64_t cell(Random& random, std::size_t index) {
  return Random(index % kGridWidth).below(2000) + Random(index / kGridWidth).below(2000) +
         random.below(4);
}

// Floats near 16, with a fill value for land in two fifths of each row.
std::uint64_t ocean(Random& random, std::size_t index) {
  const std::size_t coast = wave(index / kGridWidth, 90, 100);
  if ((index + coast) % kGridWidth < kGridWidth * 2 / 5) return 0x7CF00000;
  return 0x41800000 + wave(index, 70000, 1 << 20) + random.below(64);
}

std::uint64_t with_outliers(Random& random, int exponent_bits, int mantissa_bits) {
  const std::size_t roll = random.below(5000);
  if (roll < 2) return roll == 0 ? 0 : random.next();
  return weight(random, exponent_bits, mantissa_bits);
}

constexpr DataShape kShapes[] = {
    {"zeros", [](Data& data, Random&) { put(data, 0); }},
    {"noise", [](Data& data, Random& random) { put(data, random.next(), 8); }},
    {"two", [](Data& data, Random& random) { put(data, random.below(2) * 255); }},
    {"dna", [](Data& data, Random& random) { put(data, "ACGT"[random.below(4)]); }},
    {"dna_with_strays",
     [](Data& data, Random& random) {
       put(data, random.below(9000) == 0 ? 'N' : "ACGT"[random.below(4)]);
     }},
    {"steep", [](Data& data, Random& random) { put(data, 250 + falling(random, 1)); }},
    {"text", [](Data& data, Random& random) { put(data, 32 + falling(random, 7) % 95); }},
    {"scattered", [](Data& data, Random& random) { put(data, 37 * falling(random, 12)); }},
    {"broad", [](Data& data, Random& random) { put(data, falling(random, 40)); }},
    {"flat", [](Data& data, Random& random) { put(data, random.below(200)); }},
    {"sparse",
     [](Data& data, Random& random) { put(data, random.below(12) == 0 ? falling(random, 5) : 7); }},
    {"very_sparse",
     [](Data& data, Random& random) { put(data, random.below(3000) == 0 ? random.next() : 0); }},
    {"drifting",
     [](Data& data, Random& random) { put(data, data.size() / 40000 * 50 + falling(random, 3)); }},
    {"bf16", [](Data& data, Random& random) { put(data, weight(random, 8, 7), 2); }},
    {"f16", [](Data& data, Random& random) { put(data, weight(random, 5, 10), 2); }},
    {"f32", [](Data& data, Random& random) { put(data, weight(random, 8, 23), 4); }},
    {"f64", [](Data& data, Random& random) { put(data, weight(random, 11, 52), 8); }},
    {"i32", [](Data& data, Random& random) { put(data, random.below(2000) - 1000, 4); }},
    {"fasta",
     [](Data& data, Random& random) {
       put(data, data.size() % 61 == 60 ? '\n' : "ACGT"[random.below(4)]);
     }},
    {"hex", [](Data& data, Random& random) { put(data, "0123456789abcdef"[random.below(16)]); }},
    {"few", [](Data& data, Random& random) { put(data, 'a' + random.below(4) + random.below(5)); }},
    {"bf16_outliers",
     [](Data& data, Random& random) { put(data, with_outliers(random, 8, 7), 2); }},
    {"f32_outliers",
     [](Data& data, Random& random) { put(data, with_outliers(random, 8, 23), 4); }},
    {"bf16_pruned",
     [](Data& data, Random& random) {
       put(data, random.below(2) == 0 ? 0 : weight(random, 8, 7), 2);
     }},
    {"stereo",
     [](Data& data, Random& random) {
       for (const std::uint64_t period : {3000, 1700}) {
         put(data, wave(data.size() / 4, period, 30000) - 15000 + random.below(16), 2);
       }
     }},
    {"rgb",
     [](Data& data, Random& random) {
       for (const std::uint64_t period : {900, 1400, 2200}) {
         put(data, wave(data.size() / 3, period, 250) + random.below(4));
       }
     }},
    {"time_stamps",
     [](Data& data, Random& random) {
       put(data, 1'700'000'000'000'000'000 + data.size() / 8 * 1'000'000'000 + random.below(64), 8);
     }},
    {"grid", [](Data& data, Random& random) { put(data, cell(random, data.size() / 2), 2); }},
    {"ocean", [](Data& data, Random& random) { put(data, ocean(random, data.size() / 4), 4); }},
};

}  // namespace

Data DataShape::operator()(std::size_t size, std::uint64_t seed) const {
  Random random(seed);
  Data data;
  while (data.size() < size) append(data, random);
  data.resize(size);
  return data;
}

std::span<const DataShape> shapes() { return kShapes; }

Data sample(std::string_view shape, std::size_t size, std::uint64_t seed) {
  for (const DataShape& known : kShapes) {
    if (known.name == shape) return known(size, seed);
  }
  throw std::invalid_argument("no such shape");
}

Data swapped(Data data, std::size_t width) {
  for (std::size_t at = 0; at + width <= data.size(); at += width) {
    std::reverse(&data[at], &data[at] + width);
  }
  return data;
}

Data nudged(Data data, std::size_t width, std::size_t one_in) {
  Random random(one_in);
  for (std::size_t at = 0; at < data.size(); at += width) {
    if (random.below(one_in) == 0) data[at] ^= 1 + random.below(3);
  }
  return data;
}

}  // namespace voraz::test
