#include "code/natural.hpp"

#include <algorithm>

namespace voraz::code {

Natural::Natural(Wide value) {
  for (; value != 0; value >>= 64) words_.push_back(static_cast<std::uint64_t>(value));
}

Natural& Natural::operator+=(const Natural& other) {
  words_.resize(std::max(words(), other.words()));
  Wide carry = 0;
  for (std::size_t i = 0; i < words(); ++i, carry >>= 64) {
    carry += Wide{words_[i]} + (i < other.words() ? other.words_[i] : 0);
    words_[i] = static_cast<std::uint64_t>(carry);
  }
  if (carry != 0) words_.push_back(1);
  return *this;
}

Natural& Natural::operator-=(const Natural& other) {
  Wide borrow = 0;
  for (std::size_t i = 0; i < words(); ++i) {
    const Wide taken = borrow + (i < other.words() ? other.words_[i] : 0);
    borrow = taken > words_[i] ? 1 : 0;
    words_[i] -= static_cast<std::uint64_t>(taken);
  }
  trim();
  return *this;
}

Natural& Natural::operator*=(std::uint64_t factor) {
  Wide carry = 0;
  for (std::uint64_t& word : words_) {
    carry += Wide{word} * factor;
    word = static_cast<std::uint64_t>(carry);
    carry >>= 64;
  }
  if (carry != 0) words_.push_back(static_cast<std::uint64_t>(carry));
  trim();
  return *this;
}

std::uint64_t Natural::divide(std::uint64_t divisor) {
  Wide rest = 0;
  for (std::size_t i = words(); i-- > 0; rest %= divisor) {
    rest = rest << 64 | words_[i];
    words_[i] = static_cast<std::uint64_t>(rest / divisor);
  }
  trim();
  return static_cast<std::uint64_t>(rest);
}

std::strong_ordering Natural::operator<=>(const Natural& other) const {
  if (words() != other.words()) return words() <=> other.words();
  return std::lexicographical_compare_three_way(words_.rbegin(), words_.rend(),
                                                other.words_.rbegin(), other.words_.rend());
}

std::optional<Wide> Natural::to_wide() const {
  if (words() > 2) return std::nullopt;
  Wide value = 0;
  for (std::size_t i = words(); i-- > 0;) value = value << 64 | words_[i];
  return value;
}

Natural::operator long double() const {
  long double value = 0;
  for (std::size_t i = words(); i-- > 0;)
    value = value * 0x1p64L + static_cast<long double>(words_[i]);
  return value;
}

void Natural::trim() {
  while (!words_.empty() && words_.back() == 0) words_.pop_back();
}

}  // namespace voraz::code
