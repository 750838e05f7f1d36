// Reading bits and bytes, and refusing.
#pragma once

#include "codec/plain_decoder.hpp"

namespace voraz::plain {

struct Refused {};

inline void require(bool rule) {
  if (!rule) throw Refused();
}

inline void append(Data& data, const Data& more) {
  data.insert(data.end(), more.begin(), more.end());
}

class Cursor {
 public:
  explicit Cursor(Data data = {}) : data_(std::move(data)) {}

  unsigned bit() {
    require(position_ < 8 * data_.size());
    const unsigned value = data_[position_ / 8] >> position_ % 8 & 1;
    ++position_;
    return value;
  }

  std::uint64_t field(std::size_t bits) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bits; ++i) value |= std::uint64_t{bit()} << i;
    return value;
  }

  std::uint8_t byte() { return static_cast<std::uint8_t>(field(8)); }

  std::size_t number() {
    std::size_t value = 0;
    for (int i = 0; i < 4; ++i) {
      value |= field(7) << 7 * i;
      if (bit() == 0) return value;
    }
    throw Refused();
  }

  std::size_t gamma() {
    std::size_t zeros = 0;
    while (bit() == 0) require(++zeros < 16);
    return (std::size_t{1} << zeros) + field(zeros);
  }

  void padding() {
    while (position_ % 8 != 0) require(bit() == 0);
  }

  Data bytes(std::size_t count) {
    require(count <= data_.size() - position_ / 8);
    const auto first = data_.begin() + static_cast<std::ptrdiff_t>(position_ / 8);
    position_ += 8 * count;
    return {first, first + static_cast<std::ptrdiff_t>(count)};
  }

  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] bool used_up() const { return position_ == 8 * data_.size(); }

 private:
  Data data_;
  std::size_t position_ = 0;
};

inline Data cut_off_end(Data& data, std::size_t count) {
  require(count <= data.size());
  const auto first = data.end() - static_cast<std::ptrdiff_t>(count);
  Data end(first, data.end());
  data.erase(first, data.end());
  return end;
}

inline Data slice(const Data& data, std::size_t from, std::size_t count) {
  require(from <= data.size() && count <= data.size() - from);
  const auto first = data.begin() + static_cast<std::ptrdiff_t>(from);
  return {first, first + static_cast<std::ptrdiff_t>(count)};
}

}  // namespace voraz::plain
