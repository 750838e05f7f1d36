// A few elements of an array, from which to judge what a transform would gain.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>

#include "entropy/census.hpp"
#include "entropy/stretch.hpp"

namespace voraz::entropy {

// Reads elements as the top bits of 64, so that differences wrap around as they do in the format.
class Elements {
 public:
  Elements(Bytes data, const Numbers& numbers)
      : data_(data.data()),
        count_(data.size() / numbers.width),
        width_(numbers.width),
        big_endian_(numbers.big_endian()) {}

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] unsigned spare_bits() const { return 64 - 8 * width_; }

  // As it lies in memory, in the low bits.
  [[nodiscard]] std::uint64_t raw(std::size_t i) const {
    std::uint64_t value = 0;
    if (i + sizeof value <= count_) [[likely]] {
      value = load<std::uint64_t>(data_ + i * width_);
    } else {
      for (unsigned byte = 0; byte < width_; ++byte)
        value |= std::uint64_t{data_[i * width_ + byte]} << 8 * byte;
    }
    return value & ~std::uint64_t{0} >> spare_bits();
  }

  std::uint64_t operator[](std::size_t i) const {
    return big_endian_ ? __builtin_bswap64(raw(i)) : raw(i) << spare_bits();
  }

  // Calls visit(i) at up to `wanted` places, and returns their number. Each lies somewhere in its
  // own share of the array, so that none keeps step with rows or channels.
  template <class Visit>
  std::size_t sample(std::size_t wanted, Visit&& visit) const {
    const std::size_t samples = std::min(wanted, count_);
    const std::uint64_t share = (std::uint64_t{count_} << 16) / samples;
    for (std::uint64_t i = 0; i < samples; ++i) {
      const std::uint64_t jitter = (i * 0x9E37 & 0xFFFF) * (share - 0x10000) >> 16;
      visit(static_cast<std::size_t>((i * share + jitter) >> 16));
    }
    return samples;
  }

 private:
  const Byte* data_;
  std::size_t count_;
  unsigned width_;
  bool big_endian_;
};

// Values of one kind, as they would lie in memory.
class Sample {
 public:
  static constexpr std::size_t kCapacity = 1024;

  explicit Sample(const Numbers& numbers) : numbers_(numbers) {}
  Sample(Bytes data, const Numbers& numbers, std::size_t wanted);

  void add(std::uint64_t raw) { store(bytes_ + numbers_.width * size_++, raw); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Bytes bytes() const { return {bytes_, size_ * numbers_.width}; }

  // A value so common that masking it might pay.
  [[nodiscard]] std::optional<std::uint64_t> filler() const;
  [[nodiscard]] Sample without(std::uint64_t filler) const;

  // Costs are for each element.
  [[nodiscard]] Cost cost_in_planes(const kernels::Kernels& kernels) const;
  // With a filler masked, if that is cheaper.
  [[nodiscard]] Cost cost(const kernels::Kernels& kernels) const;

 private:
  Numbers numbers_;
  std::size_t size_ = 0;
  alignas(64) Byte bytes_[(kCapacity + 1) * kernels::kMaxElementWidth];
};

// For each element, of a mask in which `set` of `total` bits are set at random.
Cost mask_cost(std::size_t set, std::size_t total);

}  // namespace voraz::entropy
