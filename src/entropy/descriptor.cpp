// A table lists stretches of consecutive symbols: how many are skipped, how many follow, and their
// lengths. It ends where the code becomes complete.
#include "entropy/descriptor.hpp"

#include <algorithm>
#include <bit>

namespace voraz::entropy {

DescriptorWriter& DescriptorWriter::table(const PrefixCode& code, unsigned length_bits) {
  Byte* next = bytes_ + size_;
  std::uint64_t bits = 0;
  unsigned count = 0;
  const auto put = [&](std::uint64_t value, unsigned width) {
    bits |= value << count;
    count += width;
    if (count < 32) return;
    store(next, static_cast<std::uint32_t>(bits));
    next += 4;
    bits >>= 32;
    count -= 32;
  };
  const auto put_gamma = [&](std::size_t value) {
    const auto zeros = static_cast<unsigned>(std::bit_width(value) - 1);
    put((2 * (value & low_bits(zeros)) + 1) << zeros, 2 * zeros + 1);
  };

  std::size_t unlisted = 0;
  for (std::size_t i = 0; i < code.size;) {
    std::size_t end = i + 1;
    while (end < code.size && code.symbols[end] == code.symbols[end - 1] + 1) ++end;
    put_gamma(code.symbols[i] - unlisted + 1);
    put_gamma(end - i);
    unlisted = code.symbols[end - 1] + std::size_t{1};
    for (; i < end; ++i) put(code.lengths[i] - 1U, length_bits);
  }
  store(next, static_cast<std::uint32_t>(bits));
  size_ = static_cast<std::size_t>(next - bytes_) + bytes_for_bits(count);
  return *this;
}

bool DescriptorReader::table(PrefixCode& code, unsigned length_bits, unsigned longest) {
  std::size_t position = 0;
  // At least 57 bits, with zeros past the end.
  const auto peek = [&] {
    const std::size_t at = position / 8;
    if (at + 8 <= rest_.size()) return load<std::uint64_t>(&rest_[at]) >> (position % 8);
    std::uint64_t bits = 0;
    for (std::size_t i = at; i < rest_.size(); ++i) bits |= std::uint64_t{rest_[i]} << 8 * (i - at);
    return bits >> (position % 8);
  };
  // Too long a prefix gives a value that no alphabet has room for.
  const auto gamma = [&] {
    const std::uint64_t bits = peek();
    const auto zeros = static_cast<unsigned>(std::countr_zero(bits | 0x200));
    position += 2 * zeros + 1;
    return (std::size_t{1} << zeros) | ((bits >> (zeros + 1)) & low_bits(zeros));
  };

  constexpr unsigned kUnitBits = 16;  // the Kraft sum is counted in units of 2^-16
  std::size_t kraft = 0;
  std::size_t symbol = 0;
  std::size_t size = 0;
  unsigned deepest = 0;
  while (kraft < (1U << kUnitBits)) {
    symbol += gamma() - 1;
    const std::size_t end = symbol + gamma();
    if (end > 256) return ok_ = false;
    while (symbol < end) {
      std::uint64_t bits = peek();
      for (const std::size_t stop = std::min(end, symbol + 14); symbol < stop; ++symbol, ++size) {
        const auto length = static_cast<unsigned>(bits & low_bits(length_bits)) + 1;
        bits >>= length_bits;
        position += length_bits;
        code.symbols[size] = static_cast<Byte>(symbol);
        code.lengths[size] = static_cast<Byte>(length);
        kraft += (1U << kUnitBits) >> length;
        deepest = std::max(deepest, length);
      }
    }
  }
  code.size = size;
  const std::size_t used = bytes_for_bits(position);
  if (kraft != (1U << kUnitBits) || deepest > longest || used > rest_.size() ||
      (peek() & low_bits(8 * used - position)) != 0) {
    return ok_ = false;
  }
  rest_ = rest_.subspan(used);
  return ok_;
}

}  // namespace voraz::entropy
