// Byte planes: the first bytes of all the elements, then their second bytes, and so on.
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"
#include "entropy/transforms/arrangement.hpp"

namespace voraz::entropy {
namespace {

using Stream = kernels::Upcoming::Stream;

// A run, its planes and its output fit a 512 KiB cache together.
constexpr std::size_t kRunBytes = 128 << 10;
// Whole rounds of lanes in every plane.
constexpr std::size_t kGranule =
    kernels::kMaxElementWidth * kernels::kMaxGroups * kernels::kShortStepBytes;
constexpr std::size_t kMinElements = 64;

}  // namespace

void RunEncoder::planes(Bytes data, const Numbers& numbers, Place place) {
  in_parts(data, kRunBytes, kGranule, place, [&](Bytes part, Place part_place) {
    if (part.size() < kMinElements * numbers.width || !may_nest(place, 2) ||
        !writer_.has_raw_room(part.size())) {
      return bytes(part, part_place);
    }
    reach(part, place);
    if (place.depth == 0)
      writer_.expect({Stream(part.data(), numbers.width).earlier(part.size()), {}});
    plane_run(part, arrange(kernels_, part, numbers), part_place);
  });
}

void RunEncoder::plane_run(Bytes data, kernels::PlaneLayout layout, Place place) {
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
    if (left == 1 && layout.rotation == kPeeledRotation) {
      peeled({planes[left], count}, place.inside());
    } else {
      bytes({planes[left], count}, place.inside());
    }
  }
  writer_.put(describe(RunKind::planes, data.size(), place)
                  .byte(layout.width)
                  .byte(layout.rotation | (layout.big_endian ? kBigEndianFlag : 0U))
                  .byte(layout.bias));
}

void RunEncoder::peeled(Bytes data, Place place) {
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
  writer_.put(describe(RunKind::peeled, data.size(), place));
}

void RunEncoder::keep_in_place(std::size_t size, Place place) {
  writer_.keep_raw(size);
  writer_.put(describe(RunKind::stored, size, place));
}

// `bits` of each byte can vary.
bool RunEncoder::is_noise(Bytes plane, unsigned bits) const {
  Census census;
  census.sample(kernels_, plane, tradeoffs_.noise_samples);
  census.exact = false;  // the plane may be a sample itself, and a short one must repay its table
  return census.cost_of(plane.size()) >=
         (tradeoffs_.noise_bits - (8 - bits) * kBit) * static_cast<Cost>(plane.size());
}

Byte* RunEncoder::copy_out(Bytes data) {
  Byte* const copy = scratch_.take(data.size());
  std::copy(data.begin(), data.end(), copy);
  return copy;
}

bool BlockDecoder::planes(Room output, unsigned depth) {
  const Byte width = descriptors_.byte();
  const Byte arrangement = descriptors_.byte();
  const kernels::PlaneLayout layout = {.width = width,
                                       .big_endian = (arrangement & kBigEndianFlag) != 0,
                                       .rotation = static_cast<Byte>(arrangement % kBigEndianFlag),
                                       .bias = descriptors_.byte()};
  if (width < 2 || !is_element_width(width) || arrangement >= 2 * kBigEndianFlag ||
      output.size() % width != 0) {
    return false;
  }
  const std::size_t count = output.size() / width;
  if (depth == 0) lanes_.upcoming = {{output.data(), width}, {}};
  const Byte* planes[kernels::kMaxElementWidth];
  for (std::size_t p = 0; p < width; ++p) {
    planes[p] = nested(count, depth);
    if (planes[p] == nullptr) return false;
  }
  kernels_.join_planes(layout, planes, count, output.data());
  return true;
}

bool BlockDecoder::peeled(Room output, unsigned depth) {
  const std::size_t slice = output.size() / 8;
  const Byte* const low = nested(slice, depth);
  const Byte* const rest = low != nullptr ? nested(output.size() - slice, depth) : nullptr;
  if (rest == nullptr) return false;
  kernels_.restore_low_bits(low, rest, slice, output.data());
  std::copy_n(rest + 7 * slice, output.size() % 8, output.data() + 8 * slice);
  return true;
}

}  // namespace voraz::entropy
