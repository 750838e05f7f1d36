// One payload through a chosen kernel set, in buffers that the caller supplies.
#pragma once

#include <optional>

#include "codec/samples.hpp"
#include "entropy/decoder.hpp"
#include "layout/survey.hpp"

namespace voraz::test {

struct Coding {
  unsigned version = 1;
  entropy::Effort effort = entropy::Effort::normal;
  layout::Hints hints = {};
  std::vector<Data> base = {};  // its files. The encoder matches the first by offset.
  const entropy::SharedCode* shared = nullptr;
};

// Both throw if the checksum that was taken on the way is not that of the whole block.
std::size_t encode_into(const kernels::Kernels& set, entropy::Bytes input, Byte* output,
                        const Coding& coding);
std::optional<Data> decode_into(const kernels::Kernels& set, entropy::Bytes payload,
                                std::span<Byte> output, const Coding& coding);

}  // namespace voraz::test
