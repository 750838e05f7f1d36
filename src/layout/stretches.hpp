#pragma once

#include <span>
#include <vector>

#include "entropy/encoder.hpp"
#include "layout/survey.hpp"

namespace voraz::layout {

// Covers a block with stretches. What lies outside the known regions is sniffed. The stretches
// borrow from `known`.
void plan_stretches(entropy::Context& context, entropy::Bytes block, const Known& known,
                    std::vector<entropy::Stretch>& stretches);

}  // namespace voraz::layout
