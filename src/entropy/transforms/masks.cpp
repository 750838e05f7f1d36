// A mask of where a common value lies, and the other values. Sparse runs do this for bytes, and
// masked runs for wider elements.
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"

namespace voraz::entropy {
namespace {

struct Split {
  Split(const kernels::Kernels& kernels, Scratch& scratch, Bytes data, unsigned width,
        std::uint64_t filler) {
    const std::size_t mask_size = bytes_for_bits(data.size() / width);
    Byte* const mask_start = scratch.take(mask_size);
    Byte* const others_end = scratch.take(data.size()) + data.size();
    const std::size_t others_size =
        kernels.split_sparse(data.data(), data.size(), width, filler, mask_start, others_end);
    mask = {mask_start, mask_size};
    others = {others_end - others_size, others_size};
  }

  Bytes mask;
  Bytes others;
};

}  // namespace

void RunEncoder::sparse(Bytes data, Byte filler, Place place) {
  const Scratch::Scope scope(scratch_);
  reach(data, place);
  const Split split(kernels_, scratch_, data, 1, filler);
  if (!split.others.empty()) bytes(split.others, place.inside());
  bytes(split.mask, place.inside());
  writer_.put(
      describe(RunKind::sparse, data.size(), place).byte(filler).number(split.others.size()));
}

void RunEncoder::masked(Bytes data, const Numbers& numbers, std::uint64_t filler, bool may_predict,
                        Place place) {
  const Scratch::Scope scope(scratch_);
  reach(data, place);
  const Split split(kernels_, scratch_, data, numbers.width, filler);
  // Rows no longer line up.
  if (!split.others.empty())
    this->numbers(split.others, {numbers.width, numbers.element}, place.inside(), may_predict);
  bytes(split.mask, place.inside());
  DescriptorWriter descriptor = describe(RunKind::masked, data.size(), place).byte(numbers.width);
  for (unsigned i = 0; i < numbers.width; ++i) descriptor.byte(static_cast<Byte>(filler >> 8 * i));
  writer_.put(descriptor.number(split.others.size() / numbers.width));
}

bool BlockDecoder::sparse(unsigned width, Room output, unsigned depth) {
  if (!is_element_width(width) || output.size() % width != 0) return false;
  std::uint64_t filler = 0;
  for (unsigned i = 0; i < width; ++i) filler |= std::uint64_t{descriptors_.byte()} << 8 * i;
  const std::size_t others_size = descriptors_.number() * width;
  if (others_size > output.size()) return false;
  const Byte* const mask = nested(bytes_for_bits(output.size() / width), depth);
  const Byte* const others = mask != nullptr ? nested(others_size, depth) : nullptr;
  return others != nullptr && kernels_.merge_sparse(mask, others, others_size, width, filler,
                                                    output.data(), output.size());
}

}  // namespace voraz::entropy
