// Payloads through a chosen kernel set, with guard pages against every buffer.
#pragma once

#include "codec/coding.hpp"
#include "codec/guarded.hpp"

namespace voraz::test {

inline Data encode(const kernels::Kernels& set, const Data& data, Edge edge = Edge::end,
                   const Coding& coding = {}) {
  const Guarded input(data, edge);
  const Guarded output(data.size(), edge);
  return to_data(output.span.first(encode_into(set, input.span, output.span.data(), coding)));
}

inline std::optional<Data> decode(const kernels::Kernels& set, const Data& payload,
                                  std::size_t size, Edge edge = Edge::end,
                                  const Coding& coding = {}) {
  const Guarded input(payload, edge);
  const Guarded output(size, edge);
  return decode_into(set, input.span, output.span, coding);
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
