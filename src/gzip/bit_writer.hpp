// Bits in DEFLATE's order, lowest first. Every write may overwrite bytes past the position.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>

#include "kernels/kernels.hpp"

namespace voraz::gzip {

class BitWriter {
 public:
  explicit BitWriter(Byte* output) : cursor_{output} {}

  // At most 56 bits, with none set above them.
  void put(std::uint64_t bits, unsigned count) {
    const std::uint64_t pending = cursor_.pending | bits << cursor_.pending_count;
    const std::uint64_t total = cursor_.pending_count + count;
    Byte* const next = cursor_.next;
    store(next, pending);
    cursor_ = {next + total / 8, pending >> (total & 56), total % 8};
  }

  void put_codes(const kernels::Kernels& kernels, const kernels::PackingTable& table,
                 std::span<const Byte> symbols) {
    kernels.pack_codes(table, symbols.data(), symbols.size(), cursor_);
  }

  void put_pairs(const kernels::Kernels& kernels, const kernels::PairTable& table,
                 std::span<const Byte> symbols) {
    kernels.pack_pairs(table, symbols.data(), symbols.size(), cursor_);
  }

  void pad_to_byte() { put(0, -pending_bits() % 8); }

  // Only on a byte boundary.
  void put_bytes(std::span<const Byte> bytes) {
    if (!bytes.empty()) std::memcpy(cursor_.next, bytes.data(), bytes.size());
    cursor_.next += bytes.size();
  }

  [[nodiscard]] unsigned pending_bits() const {
    return static_cast<unsigned>(cursor_.pending_count);
  }
  [[nodiscard]] Byte* position() const { return cursor_.next; }

 private:
  kernels::BitCursor cursor_;
};

}  // namespace voraz::gzip
