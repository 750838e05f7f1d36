#pragma once

#include <optional>

#include "codec/samples.hpp"
#include "entropy/format.hpp"

namespace voraz::test {

struct Whims {
  std::uint64_t seed = 0;
  unsigned version = 1;
  std::span<const Data> base = {};  // files at least as long as the data less its padding
  std::optional<entropy::RunKind> outermost = {};  // of every run at depth 0 that can have it
  // This many bytes at the start, or else at the end, are equal. As a constant run they make the
  // block longer than its payload, however bad the other choices are.
  std::size_t padding = 0;
};

// Writes a legal payload from random choices. It reaches what the real planner never would: deep
// nesting, tiny runs, lopsided tables, every rotation.
Data encode_whimsically(const kernels::Kernels& set, const Data& data, const Whims& whims);

}  // namespace voraz::test
