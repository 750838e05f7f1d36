// The fields that describe a run: bytes, numbers and code tables.
#pragma once

#include <cstddef>
#include <span>

#include "entropy/format.hpp"
#include "entropy/prefix_code.hpp"

namespace voraz::entropy {

// Room for a table at its most scattered, with a run's other fields.
inline constexpr std::size_t kMaxRunDescriptorBytes = 320;

class DescriptorWriter {
 public:
  DescriptorWriter& byte(unsigned value) {
    bytes_[size_++] = static_cast<Byte>(value);
    return *this;
  }

  DescriptorWriter& number(std::size_t value) {
    for (; value >= 0x80; value >>= 7) byte(static_cast<unsigned>(value) | 0x80);
    return byte(static_cast<unsigned>(value));
  }

  DescriptorWriter& table(const PrefixCode& code, unsigned length_bits);

  [[nodiscard]] std::span<const Byte> bytes() const { return {bytes_, size_}; }

 private:
  std::size_t size_ = 0;
  Byte bytes_[kMaxRunDescriptorBytes];
};

// Reading a bad field or past the end yields zeros and clears ok(), so that callers check once.
class DescriptorReader {
 public:
  DescriptorReader() = default;
  explicit DescriptorReader(std::span<const Byte> bytes) : rest_(bytes) {}

  Byte byte() {
    if (rest_.empty()) return fail();
    const Byte value = rest_.front();
    rest_ = rest_.subspan(1);
    return value;
  }

  std::size_t number() {
    std::size_t value = 0;
    for (unsigned shift = 0; shift < kNumberBits; shift += 7) {
      const Byte part = byte();
      value |= std::size_t{part & 0x7FU} << shift;
      if (part < 0x80) return value;
    }
    return fail();
  }

  // Accepts only a complete code with no length above `longest`. Returns ok().
  bool table(PrefixCode& code, unsigned length_bits, unsigned longest);

  [[nodiscard]] bool ok() const { return ok_; }
  [[nodiscard]] bool finished() const { return ok_ && rest_.empty(); }

 private:
  Byte fail() {
    ok_ = false;
    return 0;
  }

  std::span<const Byte> rest_;
  bool ok_ = true;
};

}  // namespace voraz::entropy
