#pragma once

#include <isa-l/crc.h>

#include <algorithm>
#include <cstdint>

#include "frame/format.hpp"

namespace voraz::frame {

// CRC-32C, which CPUs without wide carry-less multiplication still compute in hardware.
class Checksum {
 public:
  Checksum() = default;
  // Goes on from a register that is not yet inverted.
  explicit Checksum(std::uint32_t state) : state_(state) {}

  Checksum& add(Bytes bytes) {
    constexpr std::size_t kLongestCall = std::size_t{1} << 30;  // ISA-L takes an int
    while (!bytes.empty()) {
      const std::size_t size = std::min(bytes.size(), kLongestCall);
      state_ = crc32_iscsi(const_cast<Byte*>(bytes.data()), static_cast<int>(size), state_);
      bytes = bytes.subspan(size);
    }
    return *this;
  }

  Checksum& add(std::uint64_t number) {
    Byte bytes[8];
    store(bytes, number);
    return add(bytes);
  }

  [[nodiscard]] std::uint32_t value() const { return ~state_; }

  // The number below 2^32 that gives `value`, if it is added and then `after`. There is always
  // exactly one, since each step of a CRC can be undone.
  [[nodiscard]] std::uint32_t missing_number(Bytes after, std::uint32_t value) const {
    std::uint32_t state = ~value;
    for (std::size_t i = after.size(); i-- > 0;) state = undo_bits(state, 8) ^ after[i];
    return undo_bits(state, 64) ^ state_;
  }

 private:
  static std::uint32_t undo_bits(std::uint32_t state, unsigned count) {
    constexpr std::uint32_t kReflectedPolynomial = 0x82F63B78;
    for (; count > 0; --count) {
      state = state >> 31 != 0 ? (state ^ kReflectedPolynomial) << 1 | 1 : state << 1;
    }
    return state;
  }

  std::uint32_t state_ = 0xFFFFFFFF;
};

}  // namespace voraz::frame
