// Element types, shapes and records, in the terms that the encoder takes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "entropy/stretch.hpp"

namespace voraz::layout {

// 1 for `bytes` and `detect`.
unsigned width_of(ElementType type);

// The shape has its outermost axis first, and each of its values is `parts` elements.
entropy::Strides strides_of(std::span<const std::uint64_t> shape, std::uint64_t parts = 1);

// Adds `size` bytes of elements to a record. If it has no room, its last field takes them as bytes.
void add_field(std::vector<entropy::Field>& record, Element element, std::uint32_t size);

}  // namespace voraz::layout
