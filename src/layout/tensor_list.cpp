#include "layout/tensor_list.hpp"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "layout/arrays.hpp"

namespace voraz::layout {
namespace {

bool overlap(const std::vector<Region>& ascending) {
  return std::adjacent_find(ascending.begin(), ascending.end(), [](const auto& a, const auto& b) {
           return a.offset + a.size > b.offset;
         }) != ascending.end();
}

bool share_a_name(const std::vector<Tensor>& tensors) {
  std::vector<std::string_view> names;
  names.reserve(tensors.size());
  for (const Tensor& tensor : tensors) names.emplace_back(tensor.name);
  std::sort(names.begin(), names.end());
  return std::adjacent_find(names.begin(), names.end()) != names.end();
}

}  // namespace

std::optional<std::uint64_t> product(std::uint64_t unit, std::span<const std::uint64_t> shape) {
  if (std::find(shape.begin(), shape.end(), 0) != shape.end()) return 0;
  for (const std::uint64_t dimension : shape) {
    if (__builtin_mul_overflow(unit, dimension, &unit)) return std::nullopt;
  }
  return unit;
}

void TensorList::add(std::string_view name, std::string_view type,
                     std::span<const std::uint64_t> shape, Region region) {
  std::uint64_t end = 0;
  overflow_ |= __builtin_add_overflow(region.offset, region.size, &end);
  end_ = std::max(end_, end);
  // Only numbers of several bytes have a byte order.
  if (region.element.type == ElementType::bytes || region.element.type == ElementType::detect) {
    region.element.order = ByteOrder::little;
  }
  if (region.strides == entropy::Strides{} && region.element.type != ElementType::detect) {
    // A complex number has two elements.
    const std::uint64_t per_value = product(width_of(region.element.type), shape).value_or(0);
    region.strides = strides_of(shape, per_value == 0 ? 1 : region.size / per_value);
  }
  if (region.size != 0) header_.regions.push_back(region);
  if (detail_ == Detail::everything) {
    header_.contents.tensors.push_back({std::string(name),
                                        std::string(type),
                                        {shape.begin(), shape.end()},
                                        region.offset,
                                        region.size});
  }
}

void TensorList::add_metadata(std::string_view key, std::string_view value) {
  if (detail_ == Detail::everything) header_.contents.metadata[std::string(key)] = value;
}

Parsed TensorList::finish(std::string_view format, std::uint64_t data_offset) && {
  std::vector<Region>& regions = header_.regions;
  std::vector<Tensor>& tensors = header_.contents.tensors;
  if (overflow_ || __builtin_add_overflow(end_, data_offset, &end_)) return {};
  std::sort(regions.begin(), regions.end(),
            [](const Region& a, const Region& b) { return a.offset < b.offset; });
  if (overlap(regions) || share_a_name(tensors)) return {};
  std::sort(tensors.begin(), tensors.end(), [](const Tensor& a, const Tensor& b) {
    return std::tie(a.offset, a.size, a.name) < std::tie(b.offset, b.size, b.name);
  });

  for (Region& region : regions) region.offset += data_offset;
  for (Tensor& tensor : tensors) tensor.offset += data_offset;
  if (detail_ == Detail::everything) header_.contents.format = format;
  return {std::move(header_)};
}

}  // namespace voraz::layout
