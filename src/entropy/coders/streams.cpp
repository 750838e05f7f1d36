// Classic bit streams, for runs that are too short or too evenly spread for lanes.
#include "entropy/coders/plan.hpp"
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"

namespace voraz::entropy {

void RunEncoder::streams(Bytes data, const Census& census, Place place) {
  // Streams have no escape, so a byte that a sample missed counts as half of one that it saw.
  std::uint32_t counts[256];
  for (std::size_t byte = 0; byte < 256; ++byte)
    counts[byte] = 2 * census.counts[byte] + (census.exact ? 0 : 1);
  PrefixCode code;
  // One bit less lets a refill serve five symbols, and a sample cannot tell such rarities apart.
  plan_streams(kernels_, counts, code, kernels::kStreamCodeBits - (census.exact ? 0 : 1));
  kernels::PackingTable table;
  prepare(code, table);
  DescriptorWriter descriptor = describe(RunKind::streams, data.size(), place);
  writer_.put_streams(table, data, descriptor.table(code, kStreamLengthBits));
  writer_.put(descriptor);
}

bool BlockDecoder::streams(const StreamDecoding& table, Room output) {
  std::size_t bounds[kernels::kStreamCount + 1] = {0};
  for (std::size_t s = 0; s < kernels::kStreamCount; ++s) {
    bounds[s + 1] = bounds[s] + descriptors_.number();
  }
  const std::size_t bits = bounds[kernels::kStreamCount];
  const Byte* const data = take_raw(bytes_for_bits(bits));
  if (data == nullptr || (bits % 8 != 0 && data[bits / 8] >> (bits % 8) != 0)) return false;

  std::size_t positions[kernels::kStreamCount];
  std::copy_n(bounds, kernels::kStreamCount, positions);
  kernels_.decode_streams(table.entries, table.bits, data, payload_.size() - raw_left_, positions,
                          output.data(), output.size());
  return std::equal(positions, positions + kernels::kStreamCount, bounds + 1);
}

// Out of line, to keep its large table off the stack of the recursion.
[[gnu::noinline]] bool BlockDecoder::own_streams(Room output) {
  PrefixCode code;
  if (!descriptors_.table(code, kStreamLengthBits, kernels::kStreamCodeBits)) return false;
  StreamDecoding table;
  prepare(code, table);
  return streams(table, output);
}

}  // namespace voraz::entropy
