#include "entropy/encoder.hpp"

#include "entropy/run_encoder.hpp"

namespace voraz::entropy {
namespace {

std::size_t encode_with(Effort effort, Context& context, Bytes input,
                        std::span<const Stretch> stretches, Byte* output, BlockChecksum* checksum) {
  const Scratch::Scope scope(context.scratch);
  BlockWriter writer(context, {output, input.size()});
  RunEncoder encoder(context, effort, writer, input, checksum);
  std::size_t end = input.size();
  for (std::size_t i = stretches.size(); i-- > 0; end -= stretches[i].size) {
    encoder.stretch(input.subspan(end - stretches[i].size, stretches[i].size), stretches[i],
                    {.ends_sequence = end == input.size()});
  }
  return writer.finish(input);
}

}  // namespace

RunEncoder::RunEncoder(Context& context, Effort effort, BlockWriter& writer, Bytes input,
                       BlockChecksum* checksum)
    : kernels_(*context.kernels),
      scratch_(context.scratch),
      writer_(writer),
      base_(context.base),
      version_(context.version),
      tradeoffs_(tradeoffs_of(effort)),
      input_(input),
      checksum_(checksum) {}

void RunEncoder::stretch(Bytes data, const Stretch& stretch, Place place) {
  if (version_ > 1 && base_ != nullptr && !stretch.matches.empty()) {
    return against_base(data, stretch, place);
  }
  unmatched(data, stretch, place);
}

void RunEncoder::unmatched(Bytes data, const Stretch& stretch, Place place) {
  if (version_ > 1 && !stretch.record.empty()) return records(data, stretch.record, place);
  numbers(data, stretch.numbers, place);
}

void RunEncoder::reach(Bytes data, Place place) {
  if (place.depth > 0) return;
  writer_.expect({});
  if (checksum_ != nullptr) checksum_->cover_from(data.data());
}

void RunEncoder::store_unless_smaller(Bytes data, Place place, const Mark& start) {
  if (writer_.size_since(start) < data.size()) return;
  writer_.rewind(start);
  stored(data, place);
}

std::size_t encode_block(Context& context, Bytes input, std::span<const Stretch> stretches,
                         Byte* output, BlockChecksum* checksum) {
  if (input.empty()) return 0;
  context.scratch.reserve(input.size(), context.version);
  const auto encode = [&](Effort effort) {
    return encode_with(effort, context, input, stretches, output, checksum);
  };
  if (context.effort != Effort::best) return encode(context.effort);
  // A closer look is usually better, but only measuring makes sure.
  const std::size_t fast = encode(Effort::fast);
  const std::size_t usual = encode(Effort::normal);
  const std::size_t best = encode(Effort::best);
  return best <= std::min(fast, usual) ? best
                                       : encode(fast < usual ? Effort::fast : Effort::normal);
}

}  // namespace voraz::entropy
