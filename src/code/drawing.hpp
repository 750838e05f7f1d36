#pragma once

#include <span>
#include <string>

#include "code/scale.hpp"
#include "code/tree.hpp"

namespace voraz::code {

// Nodes show their weights, unless the total is zero.
std::string draw_svg(const Tree& tree, std::span<const CodeEntry> entries,
                     const ScaledWeights& weights);
std::string draw_dot(const Tree& tree, std::span<const CodeEntry> entries,
                     const ScaledWeights& weights);

}  // namespace voraz::code
