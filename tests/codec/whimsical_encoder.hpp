#pragma once

#include "codec/samples.hpp"
#include "kernels/kernels.hpp"

namespace voraz::test {

// Writes a legal payload from random choices. It reaches what the real planner never would: deep
// nesting, tiny runs, lopsided tables, every rotation.
Data encode_whimsically(const kernels::Kernels& set, const Data& data, std::uint64_t seed);

}  // namespace voraz::test
