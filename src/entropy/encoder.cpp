// Chooses a kind of run for each part of a block. Choices rest on samples, so every run is
// measured after it is written, and is stored instead if it did not shrink.
#include "entropy/encoder.hpp"

#include <algorithm>

#include "entropy/block_writer.hpp"
#include "entropy/plan.hpp"

namespace voraz::entropy {
namespace {

// Below this, no table pays for itself.
constexpr std::size_t kMinCodedBytes = 24;
// A run is coded if that saves this share of it, beyond its table and this many bytes.
constexpr Cost kMinSavingOneIn = 160;
constexpr Cost kMinSavingBytes = 12;
constexpr Cost kTableCostPerSymbol = 4 * kBit;

// A Huffman code spends a whole bit on its commonest symbol. A mask of where that symbol lies costs
// no more, and can itself be coded.
constexpr std::size_t kMinSparseBytes = 2048;
constexpr std::uint32_t kSparsePercent = 70;

// A mantissa plane that would save less than this is not worth slowing down for.
constexpr std::size_t kNoiseSamples = 512;
constexpr Cost kNoiseBits = kBit * 765 / 100;

struct Place {
  unsigned depth;
  bool ends_sequence = true;

  [[nodiscard]] Place inside() const { return {depth + 1}; }
  [[nodiscard]] bool may_nest() const { return depth < kMaxDepth; }
};

bool is_constant(Bytes data) {
  return std::memcmp(data.data(), data.data() + 1, data.size() - 1) == 0;
}

bool worth_coding(const Census& census, std::size_t size) {
  const Cost stored = static_cast<Cost>(size) * kByte;
  return census.cost_of(size) + kTableCostPerSymbol * census.distinct + kMinSavingBytes * kByte <
         stored - stored / kMinSavingOneIn;
}

class Encoder {
 public:
  Encoder(const kernels::Kernels& kernels, Scratch& scratch, BlockWriter& writer)
      : kernels_(kernels), scratch_(scratch), writer_(writer) {}

  // Writes nonempty data as one run or more, the last of which takes `place`.
  void bytes(Bytes data, Place place) {
    if (data.size() > 1 && is_constant(data)) return constant(data, place);
    if (data.size() < kMinCodedBytes) return stored(data, place);
    if (!writer_.lanes_suit(data.size())) {
      Census census;
      census.count(kernels_, data);
      return run(data, census, place);
    }
    for (Segmenter segments(kernels_, data); segments.previous(); place.ends_sequence = false) {
      run(segments.segment(), segments.census(), place);
    }
  }

  void planes(Bytes data, kernels::PlaneLayout layout, Place place) {
    const Scratch::Scope scope(scratch_);
    const std::size_t count = data.size() / layout.width;
    // Low planes are mostly noise, so they are split straight to where they would be stored.
    const std::size_t first_low = layout.rotation == kPeeledRotation ? 2 : 1;
    Byte* planes[kernels::kMaxElementWidth];
    for (std::size_t p = 0; p < layout.width; ++p) {
      planes[p] =
          p < first_low ? scratch_.take(count) : writer_.raw_end() + (layout.width - 1 - p) * count;
    }
    kernels_.split_planes(layout, data.data(), count, planes);

    std::size_t left = layout.width;
    for (; left > first_low && is_noise({planes[left - 1], count}); --left) {
      keep_in_place(count, place.inside());
    }
    for (std::size_t p = first_low; p < left; ++p) planes[p] = copy_out({planes[p], count});
    while (left-- > 0) {
      if (left == 1 && layout.rotation == kPeeledRotation && count >= 8) {
        peeled({planes[left], count}, place.inside());
      } else {
        bytes({planes[left], count}, place.inside());
      }
    }
    writer_.put(describe(RunKind::planes, data, place)
                    .byte(layout.width)
                    .byte(layout.rotation | (layout.big_endian ? kBigEndianFlag : 0U))
                    .byte(layout.bias));
  }

 private:
  static DescriptorWriter describe(RunKind kind, Bytes data, Place place) {
    return BlockWriter::describe(kind, data.size(), place.ends_sequence);
  }

  void run(Bytes data, Census& census, Place place) {
    const BlockWriter::Mark start = writer_.mark();
    if (coded(data, census, place, start) && writer_.size_since(start) < data.size()) return;
    writer_.rewind(start);
    stored(data, place);
  }

  bool coded(Bytes data, Census& census, Place place, const BlockWriter::Mark& start) {
    if (census.distinct == 1 && is_constant(data)) {
      constant(data, place);
      return true;
    }
    if (!worth_coding(census, data.size())) return false;
    if (place.may_nest() && data.size() >= kMinSparseBytes) {
      const Byte filler = census.commonest();
      if (100 * census.counts[filler] >= kSparsePercent * census.total) {
        sparse(data, filler, place);
        return true;
      }
    }
    TierPlan plan;
    if (place.may_nest() && writer_.lanes_suit(data.size()) && plan_tier(kernels_, census, plan)) {
      if (lanes(data, plan, census, place)) return true;
      writer_.rewind(start);
    } else if (census.exact) {
      streams(data, census, place);
      return true;
    }
    census.count(kernels_, data);
    return coded(data, census, place, start);
  }

  void stored(Bytes data, Place place) {
    writer_.put_raw(data);
    writer_.put(describe(RunKind::stored, data, place));
  }

  void keep_in_place(std::size_t size, Place place) {
    writer_.keep_raw(size);
    writer_.put(BlockWriter::describe(RunKind::stored, size, place.ends_sequence));
  }

  void constant(Bytes data, Place place) {
    writer_.put(describe(RunKind::constant, data, place).byte(data[0]));
  }

  void streams(Bytes data, const Census& census, Place place) {
    PrefixCode code;
    plan_streams(kernels_, census.counts, code);
    kernels::PackingTable table;
    prepare(code, table);
    DescriptorWriter descriptor = describe(RunKind::streams, data, place);
    writer_.put_streams(table, data, descriptor.table(code, kStreamLengthBits));
    writer_.put(descriptor);
  }

  // False if the sample behind the plan proves to be misleading.
  bool lanes(Bytes data, const TierPlan& plan, const Census& census, Place place) {
    const Scratch::Scope scope(scratch_);
    const auto expected_per_1024 =
        static_cast<unsigned>(std::size_t{1024} * plan.escaped / census.total);
    kernels::TierEncoding tier;
    prepare(plan.code, plan.escape, expected_per_1024, tier);
    const Bytes escapes = writer_.put_lanes(tier, data);
    const std::size_t tolerated =
        plan.escape ? data.size() * (2 * expected_per_1024 + 64) / 1024 : 0;
    if (escapes.size() > tolerated) return false;

    DescriptorWriter descriptor = describe(RunKind::lanes, data, place);
    descriptor.table(plan.code, kTierLengthBits).number(escapes.size());
    if (plan.escape && !escapes.empty()) {
      descriptor.byte(*plan.escape);
      bytes(escapes, place.inside());
    }
    writer_.put(descriptor);
    return true;
  }

  void sparse(Bytes data, Byte filler, Place place) {
    const Scratch::Scope scope(scratch_);
    Byte* const mask = scratch_.take(bytes_for_bits(data.size()));
    Byte* const others_end = scratch_.take(data.size()) + data.size();
    const std::size_t others =
        kernels_.split_sparse(data.data(), data.size(), filler, mask, others_end);
    bytes({others_end - others, others}, place.inside());
    bytes({mask, bytes_for_bits(data.size())}, place.inside());
    writer_.put(describe(RunKind::sparse, data, place).byte(filler).number(others));
  }

  void peeled(Bytes data, Place place) {
    const Scratch::Scope scope(scratch_);
    const std::size_t slice = data.size() / 8;
    const Bytes rest(writer_.raw_end(), data.size() - slice);
    Byte* const low = scratch_.take(slice);
    kernels_.peel_low_bits(data.data(), slice, low, writer_.raw_end());
    std::copy(data.data() + 8 * slice, data.data() + data.size(), writer_.raw_end() + 7 * slice);
    if (is_noise(rest)) {
      keep_in_place(rest.size(), place.inside());
    } else {
      bytes({copy_out(rest), rest.size()}, place.inside());
    }
    bytes({low, slice}, place.inside());
    writer_.put(describe(RunKind::peeled, data, place));
  }

  [[nodiscard]] bool is_noise(Bytes plane) const {
    Census census;
    census.sample(kernels_, plane, kNoiseSamples);
    return census.cost_of(plane.size()) >= kNoiseBits * static_cast<Cost>(plane.size());
  }

  Byte* copy_out(Bytes data) {
    Byte* const copy = scratch_.take(data.size());
    std::copy(data.begin(), data.end(), copy);
    return copy;
  }

  const kernels::Kernels& kernels_;
  Scratch& scratch_;
  BlockWriter& writer_;
};

}  // namespace

std::size_t encode_block(Context& context, Bytes input, std::span<const Stretch> stretches,
                         Byte* output, Bytes next_input) {
  if (input.empty()) return 0;
  const kernels::Kernels& kernels = *context.kernels;
  Scratch& scratch = context.scratch;
  scratch.reserve(input.size());
  const Scratch::Scope scope(scratch);
  BlockWriter writer(kernels, scratch, {output, input.size()}, next_input);
  Encoder encoder(kernels, scratch, writer);
  std::size_t end = input.size();
  for (std::size_t i = stretches.size(); i-- > 0;) {
    const Stretch& stretch = stretches[i];
    const Bytes data = input.subspan(end - stretch.size, stretch.size);
    const Place place = {.depth = 0, .ends_sequence = end == input.size()};
    if (stretch.layout.width == 1) {
      encoder.bytes(data, place);
    } else {
      encoder.planes(data, stretch.layout, place);
    }
    end -= stretch.size;
  }
  return writer.finish(input);
}

}  // namespace voraz::entropy
