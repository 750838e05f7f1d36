#pragma once

#include <isa-l/crc.h>

#include <algorithm>
#include <cstdint>

#include "frame/format.hpp"

namespace voraz::frame {

// CRC-32C, which CPUs without wide carry-less multiplication still compute in hardware.
class Checksum {
 public:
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

 private:
  std::uint32_t state_ = 0xFFFFFFFF;
};

}  // namespace voraz::frame
