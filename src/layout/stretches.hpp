#pragma once

#include <span>
#include <vector>

#include "entropy/encoder.hpp"
#include "layout/header.hpp"

namespace voraz::layout {

// Covers a block with stretches. What lies outside the known regions is sniffed.
void plan_stretches(const kernels::Kernels& kernels, entropy::Bytes block,
                    std::span<const Region> known, std::vector<entropy::Stretch>& stretches);

}  // namespace voraz::layout
