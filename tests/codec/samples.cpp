#include "codec/samples.hpp"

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

}  // namespace voraz::test
