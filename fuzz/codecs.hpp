// What the codec fuzzers share.
#pragma once

#include <optional>

#include "codec/coding.hpp"
#include "codec/kernel_sets.hpp"
#include "require.hpp"

namespace voraz::fuzz {

using test::Data;

// The vectors have no spare capacity, so that the sanitizer sees any stray access.
inline std::optional<Data> decode(const kernels::Kernels& set, const Data& payload,
                                  std::size_t size, const test::Coding& coding) {
  Data output(size);
  return test::decode_into(set, payload, output, coding);
}

}  // namespace voraz::fuzz
