#include "frame/block.hpp"

#include <array>

#include "entropy/decoder.hpp"
#include "frame/checksum.hpp"
#include "frame/errors.hpp"
#include "layout/stretches.hpp"

namespace voraz::frame {
namespace {

// Both checksums cover the block's number, so that a block out of place fails them.

// What the block's checksum covers after its number.
class Ending {
 public:
  Ending(const BlockHeader& header, unsigned version) : has_version_(version > 1) {
    header.write(bytes_.data());
    bytes_[BlockHeader::kSizesSize] = static_cast<Byte>(version);
  }

  [[nodiscard]] Bytes bytes() const {
    return Bytes(bytes_).first(BlockHeader::kSizesSize + (has_version_ ? 1 : 0));
  }

 private:
  std::array<Byte, BlockHeader::kSize> bytes_;
  bool has_version_;
};

// What the stored checksum covers before the number.
Checksum sum_as_stored(Bytes coded, const BlockHeader& header) {
  Byte bytes[BlockHeader::kSize];
  header.write(bytes);
  return Checksum().add(coded).add(bytes);
}

bool has_stored_checksum(const Block& block) { return block.frame.base && block.header.size > 0; }

Bytes coded_part(const Block& block) {
  return block.payload.first(block.payload.size() -
                             (has_stored_checksum(block) ? kStoredChecksumSize : 0));
}

std::uint64_t stored_number(const Block& block) {
  const Bytes coded = coded_part(block);
  return sum_as_stored(coded, block.header)
      .missing_number({}, load<std::uint32_t>(&block.payload[coded.size()]));
}

bool fails_stored_checksum(const Block& block) {
  const Bytes coded = coded_part(block);
  return has_stored_checksum(block) &&
         sum_as_stored(coded, block.header).add(block.number).value() !=
             load<std::uint32_t>(&block.payload[coded.size()]);
}

// What the block's checksum covers before the number.
std::optional<Checksum> decode_and_sum(const Block& block, entropy::Context& context,
                                       Byte* output) {
  const Bytes coded = coded_part(block);
  context.version = block.frame.version;
  entropy::BlockChecksum restored({output, block.header.size});
  entropy::BlockDecoder decoder(context, coded, {output, block.header.size}, nullptr, &restored);
  while (!decoder.next().empty()) {
  }
  if (!decoder.succeeded()) return std::nullopt;
  return Checksum(restored.finish()).add(entropy::framing_of(coded, block.header.size));
}

}  // namespace

BlockHeader encode_block(const Opening& frame, std::uint64_t number, Bytes input,
                         const layout::Known& known, entropy::Context& context,
                         std::vector<entropy::Stretch>& stretches, Byte* output) {
  context.version = frame.version;
  stretches.clear();
  layout::plan_stretches(context, input, known, stretches);
  Byte* const payload = output + BlockHeader::kSize;
  entropy::BlockChecksum restored(input);
  const Bytes coded(payload, entropy::encode_block(context, input, stretches, payload, &restored));
  Checksum sum(restored.finish());

  const std::size_t extra = frame.base && !input.empty() ? kStoredChecksumSize : 0;
  BlockHeader header = {static_cast<std::uint32_t>(input.size()),
                        static_cast<std::uint32_t>(coded.size() + extra)};
  sum.add(entropy::framing_of(coded, input.size())).add(number);
  header.checksum = sum.add(Ending(header, frame.version).bytes()).value();
  header.write(output);
  if (extra > 0) store(payload + coded.size(), sum_as_stored(coded, header).add(number).value());
  return header;
}

Verdict decode_block(const Block& block, entropy::Context& context, Byte* output) {
  if (fails_stored_checksum(block)) return Verdict::bad_stored_checksum;
  std::optional<Checksum> sum = decode_and_sum(block, context, output);
  if (!sum) return Verdict::undecodable;
  sum->add(block.number).add(Ending(block.header, block.frame.version).bytes());
  return sum->value() == block.header.checksum ? Verdict::intact : Verdict::bad_checksum;
}

void require_intact(const Block& block, Verdict verdict) {
  if (verdict == Verdict::intact) return;
  fail_damaged("the block", block.offset,
               verdict == Verdict::undecodable ? "does not decode" : "fails its checksum");
}

std::size_t decode_without_base(const Block& block, entropy::Context& context, Byte* output) {
  // The stored checksum stands in for the one that cannot be computed.
  if (!has_stored_checksum(block) || fails_stored_checksum(block)) return 0;
  context.version = block.frame.version;
  context.base = nullptr;
  entropy::BlockDecoder decoder(context, coded_part(block), {output, block.header.size});
  std::size_t size = 0;
  for (Bytes run = decoder.next(); !run.empty(); run = decoder.next()) size += run.size();
  return size;
}

std::optional<std::uint64_t> number_of(const Block& block, entropy::Context& context, Byte* room) {
  if (has_stored_checksum(block)) return stored_number(block);
  context.base = nullptr;
  const std::optional<Checksum> sum = decode_and_sum(block, context, room);
  if (!sum) return std::nullopt;
  return sum->missing_number(Ending(block.header, block.frame.version).bytes(),
                             block.header.checksum);
}

}  // namespace voraz::frame
