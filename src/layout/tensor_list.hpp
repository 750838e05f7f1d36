// Collects the tensors that a header declares, and makes the checks that all formats share.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "layout/header.hpp"

namespace voraz::layout {

// `unit` times the product of the dimensions, unless that overflows.
std::optional<std::uint64_t> product(std::uint64_t unit, std::span<const std::uint64_t> shape);

class TensorList {
 public:
  explicit TensorList(Detail detail) : detail_(detail) {}

  // The region's offset counts from the start of the tensor data. Unless it has strides, they are
  // taken from the shape.
  void add(std::string_view name, std::string_view type, std::span<const std::uint64_t> shape,
           Region region);
  void add_metadata(std::string_view key, std::string_view value);

  // Gives no header if tensors overlap, share a name, or end beyond what 64 bits can count.
  Parsed finish(std::string_view format, std::uint64_t data_offset) &&;

 private:
  Detail detail_;
  Header header_;
  std::uint64_t end_ = 0;
  bool overflow_ = false;
};

}  // namespace voraz::layout
