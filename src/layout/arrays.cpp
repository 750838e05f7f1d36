#include "layout/arrays.hpp"

namespace voraz::layout {

unsigned width_of(ElementType type) {
  switch (type) {
    case ElementType::int16:
    case ElementType::bfloat16:
    case ElementType::float16:
      return 2;
    case ElementType::int32:
    case ElementType::float32:
      return 4;
    case ElementType::int64:
    case ElementType::float64:
      return 8;
    default:
      return 1;
  }
}

entropy::Strides strides_of(std::span<const std::uint64_t> shape, std::uint64_t parts) {
  entropy::Strides strides = {};
  std::size_t count = 0;
  std::uint64_t stride = parts;
  for (std::size_t axis = shape.size(); axis-- > 1 && count < strides.size();) {
    // No run is longer than a block.
    if (__builtin_mul_overflow(stride, shape[axis], &stride) || stride >= entropy::kMaxBlockSize)
      break;
    if (shape[axis] > 1) strides[count++] = static_cast<std::uint32_t>(stride);
  }
  return strides;
}

void add_field(std::vector<entropy::Field>& record, Element element, std::uint32_t size) {
  if (size == 0) return;
  if (record.size() == entropy::kMaxFields) {
    record.back() = {record.back().size + size};
    return;
  }
  const unsigned width = width_of(element.type);
  record.push_back({size, {width, element, {size / width}}});
}

}  // namespace voraz::layout
