// Bare blocks through a chosen kernel set, with guard pages against every buffer.
#pragma once

#include <optional>

#include "codec/guarded.hpp"
#include "entropy/decoder.hpp"
#include "layout/stretches.hpp"

namespace voraz::test {

inline Data encode(const kernels::Kernels& set, const Data& data, Edge edge = Edge::end,
                   const entropy::SharedCode* shared = nullptr) {
  const Guarded input(data, edge);
  const Guarded output(data.size(), edge);
  entropy::Context context = {.kernels = &set};
  std::vector<entropy::Stretch> stretches;
  layout::plan_stretches(context, input.span, {}, stretches);
  Byte* const to = output.span.data();
  return to_data(output.span.first(
      shared != nullptr ? entropy::encode_block(context, input.span, *shared, to)
                        : entropy::encode_block(context, input.span, stretches, to)));
}

inline std::optional<Data> decode(const kernels::Kernels& set, const Data& payload,
                                  std::size_t size, Edge edge = Edge::end,
                                  const entropy::SharedCode* shared = nullptr) {
  const Guarded input(payload, edge);
  const Guarded output(size, edge);
  entropy::Context context = {.kernels = &set};
  entropy::BlockDecoder decoder(context, input.span, output.span, shared);
  while (!decoder.next().empty()) {
  }
  return decoder.succeeded() ? std::optional(to_data(output.span)) : std::nullopt;
}

inline entropy::PrefixCode code_for(const Data& data) {
  std::uint64_t counts[256] = {};
  for (const std::uint8_t byte : data) ++counts[byte];
  return entropy::SharedCode::fit(kernels::choose("scalar"), counts);
}

inline Data saved(const entropy::PrefixCode& code) {
  return to_data(entropy::DescriptorWriter().table(code, entropy::kStreamLengthBits).bytes());
}

}  // namespace voraz::test
