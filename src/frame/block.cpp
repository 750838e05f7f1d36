#include "frame/block.hpp"

#include <vector>

#include "entropy/decoder.hpp"
#include "entropy/encoder.hpp"
#include "frame/checksum.hpp"
#include "frame/errors.hpp"
#include "layout/stretches.hpp"

namespace voraz::frame {
namespace {

// The block's number is part of the sum, so that a block out of place fails it.
std::uint32_t seal(Checksum restored, const BlockHeader& header, Bytes payload,
                   std::uint64_t number) {
  Byte tail[8 + BlockHeader::kSize];
  store(tail, number);
  header.write(tail + 8);
  return restored.add(entropy::framing_of(payload, header.size))
      .add({tail, 8 + BlockHeader::kSizesSize})
      .value();
}

}  // namespace

BlockHeader encode_block(Bytes input, std::uint64_t number, const layout::Known& known,
                         entropy::Context& context, Byte* output, Bytes next_input) {
  // This goes first because it streams the block into the cache, ahead of the scattered sampling.
  const Checksum restored = Checksum().add(input);
  std::vector<entropy::Stretch> stretches;
  layout::plan_stretches(context, input, known, stretches);
  Byte* const payload = output + BlockHeader::kSize;
  const std::size_t payload_size =
      entropy::encode_block(context, input, stretches, payload, next_input);

  BlockHeader header = {static_cast<std::uint32_t>(input.size()),
                        static_cast<std::uint32_t>(payload_size)};
  header.checksum = seal(restored, header, {payload, payload_size}, number);
  header.write(output);
  return header;
}

void decode_block(const Block& block, entropy::Context& context, Byte* output) {
  entropy::BlockDecoder decoder(context, block.payload, {output, block.header.size});
  Checksum restored;
  for (Bytes run = decoder.next(); !run.empty(); run = decoder.next()) restored.add(run);
  if (!decoder.succeeded()) fail_damaged("the block", block.offset, "does not decode");
  if (seal(restored, block.header, block.payload, block.number) != block.header.checksum) {
    fail_damaged("the block", block.offset, "fails its checksum");
  }
}

}  // namespace voraz::frame
