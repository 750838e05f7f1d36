// Whole numbers of any size, with just the arithmetic that prefix codes need: weights are added
// and compared, and only ever multiplied or divided by one word.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace voraz::code {

__extension__ using Wide = unsigned __int128;

class Natural {
 public:
  Natural(Wide value = 0);

  Natural& operator+=(const Natural& other);
  // The other must not be the larger.
  Natural& operator-=(const Natural& other);
  Natural& operator*=(std::uint64_t factor);
  // Rounds down, and returns the remainder.
  std::uint64_t divide(std::uint64_t divisor);

  friend Natural operator+(Natural a, const Natural& b) { return std::move(a += b); }
  friend Natural operator-(Natural a, const Natural& b) { return std::move(a -= b); }
  friend Natural operator*(Natural a, std::uint64_t b) { return std::move(a *= b); }
  friend std::uint64_t operator%(Natural a, std::uint64_t b) { return a.divide(b); }

  bool operator==(const Natural&) const = default;
  std::strong_ordering operator<=>(const Natural& other) const;

  [[nodiscard]] std::size_t words() const { return words_.size(); }
  [[nodiscard]] std::optional<Wide> to_wide() const;
  explicit operator long double() const;

 private:
  void trim();

  std::vector<std::uint64_t> words_;  // the lowest first, and the highest not zero
};

}  // namespace voraz::code
