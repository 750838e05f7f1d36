// Made-up data of many shapes. It uses integer arithmetic only, and is the same everywhere, because
// the fixtures are checked against it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace voraz::test {

using Data = std::vector<std::uint8_t>;

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  // SplitMix64.
  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
  }

  std::size_t below(std::size_t limit) { return next() % limit; }
  std::uint8_t byte() { return static_cast<std::uint8_t>(next()); }

 private:
  std::uint64_t state_;
};

struct DataShape {
  std::string_view name;
  void (*append)(Data& data, Random& random);

  Data operator()(std::size_t size, std::uint64_t seed = 1) const;
};

// The elements in a row of "grid" and "ocean".
inline constexpr std::size_t kGridWidth = 300;

std::span<const DataShape> shapes();
Data sample(std::string_view shape, std::size_t size, std::uint64_t seed = 1);

// In the other byte order.
Data swapped(Data data, std::size_t width);
// With one element in `one_in`, on average, a little larger or smaller.
Data nudged(Data data, std::size_t width, std::size_t one_in);

inline std::span<const std::byte> bytes(const Data& data) { return std::as_bytes(std::span(data)); }

template <class Container>
Data to_data(const Container& bytes) {
  const auto* first = reinterpret_cast<const std::uint8_t*>(bytes.data());
  return {first, first + bytes.size()};
}

inline Data operator+(Data a, const Data& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

}  // namespace voraz::test
