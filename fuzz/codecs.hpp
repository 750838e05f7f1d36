// What the codec fuzzers share.
#pragma once

#include <cstdlib>
#include <optional>

#include "codec/kernel_sets.hpp"
#include "codec/samples.hpp"
#include "entropy/decoder.hpp"

namespace voraz::fuzz {

using test::Data;

inline void require(bool condition) {
  if (!condition) std::abort();
}

// The vectors have no spare capacity, so that the sanitizer sees any stray access.
inline std::optional<Data> decode(const kernels::Kernels& set, const Data& payload,
                                  std::size_t size, const entropy::SharedCode* shared = nullptr) {
  Data output(size);
  entropy::Context context = {.kernels = &set};
  entropy::BlockDecoder decoder(context, payload, output, shared);
  while (!decoder.next().empty()) {
  }
  return decoder.succeeded() ? std::optional(output) : std::nullopt;
}

}  // namespace voraz::fuzz
