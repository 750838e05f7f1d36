// Differences from earlier elements of the same array, and from the elements of a base.
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"
#include "entropy/transforms/array_plan.hpp"

namespace voraz::entropy {
namespace {

using kernels::DifferenceLayout;
using Stream = kernels::Upcoming::Stream;

// A shorter match does not repay its place, and the tables around it.
constexpr std::size_t kMinMatchBytes = 64;

DescriptorWriter& add_layout(DescriptorWriter& descriptor, DifferenceLayout layout) {
  return descriptor.byte(layout.width | (layout.big_endian ? kSwappedFlag : 0U))
      .byte(layout.kept_bits);
}

}  // namespace

void RunEncoder::predicted(Bytes data, DifferenceLayout layout, const kernels::Lags& lags,
                           Place place) {
  const Scratch::Scope scope(scratch_);
  reach(data, place);
  Byte* const differences = scratch_.take(data.size());
  kernels_.subtract_lags(layout, lags, data.data(), data.size() / layout.width, differences);
  numbers({differences, data.size()}, integers(layout.width), place.inside(), false);

  DescriptorWriter descriptor = describe(RunKind::predicted, data.size(), place);
  add_layout(descriptor, layout).byte(lags.count);
  for (unsigned i = 0; i < lags.count; ++i) descriptor.number(lags.of[i]);
  writer_.put(descriptor);
}

// What the base does not help is gathered up and coded as if there were none, so that an unrelated
// base costs nothing.
void RunEncoder::against_base(Bytes data, const Stretch& stretch, Place place) {
  const auto start = static_cast<std::size_t>(data.data() - input_.data());
  const std::size_t unit = stretch.record.empty() ? stretch.numbers.width : size_of(stretch.record);
  const std::size_t largest = std::max(kMaxBaseFetch / unit, std::size_t{1}) * unit;
  const auto finish_after = [&](std::size_t offset) {
    if (offset == data.size()) return;
    unmatched(data.subspan(offset), stretch, place);
    place.ends_sequence = false;
  };

  const Scratch::Scope scope(scratch_);
  Byte* const room = scratch_.take(std::min(data.size(), kMaxBaseFetch));
  for (std::size_t i = stretch.matches.size(); i-- > 0 && unit <= kMaxBaseFetch;) {
    const Match& match = stretch.matches[i];
    const std::size_t first =
        (std::max<std::size_t>(match.offset, start) - start + unit - 1) / unit * unit;
    const std::size_t end =
        std::min<std::size_t>(match.offset + match.size - start, data.size()) / unit * unit;
    if (first + kMinMatchBytes > end) continue;
    in_parts(data.subspan(first, end - first), largest, unit, {},
             [&](Bytes part, Place /*unused*/) {
               const auto offset = static_cast<std::size_t>(part.data() - data.data());
               const BasePlace at = {match.place.file,
                                     match.place.offset + (start + offset - match.offset)};
               const Byte* const base = base_->fetch(at, part.size(), room);
               if (base == nullptr) return;
               const auto layout = plan_against_base(kernels_, part, base, stretch.numbers);
               if (!layout) return;
               finish_after(offset + part.size());
               based(part, base, at, *layout, place);
               data = data.first(offset);
               place.ends_sequence = false;
             });
  }
  finish_after(0);
}

void RunEncoder::based(Bytes data, const Byte* base, BasePlace at, DifferenceLayout layout,
                       Place place) {
  const Scratch::Scope scope(scratch_);
  const Mark start = writer_.mark();
  reach(data, place);
  Byte* const differences = scratch_.take(data.size());
  kernels_.subtract_base(layout, data.data(), base, data.size() / layout.width, differences);
  writer_.expect(
      {Stream(base, 2).earlier(data.size()), Stream(data.data(), 2).earlier(data.size())});
  numbers({differences, data.size()}, integers(layout.width), place.inside(), false);

  DescriptorWriter descriptor = describe(RunKind::based, data.size(), place);
  writer_.put(add_layout(descriptor, layout)
                  .number(at.file)
                  .number(at.offset & low_bits(kNumberBits))
                  .number(at.offset >> kNumberBits));
  store_unless_smaller(data, place, start);
}

std::optional<DifferenceLayout> BlockDecoder::difference_layout(std::size_t size) {
  const Byte form = descriptors_.byte();
  const DifferenceLayout layout = {.width = static_cast<Byte>(form & ~kSwappedFlag),
                                   .big_endian = (form & kSwappedFlag) != 0,
                                   .kept_bits = descriptors_.byte()};
  const bool valid = is_element_width(layout.width) && size % layout.width == 0 &&
                     layout.kept_bits < 8 * layout.width;
  return valid ? std::optional(layout) : std::nullopt;
}

bool BlockDecoder::predicted(Room output, unsigned depth) {
  const auto layout = difference_layout(output.size());
  kernels::Lags lags = {.count = descriptors_.byte()};
  if (!layout || lags.count == 0 || lags.count > kernels::Lags::kMax) return false;
  for (std::uint32_t& lag : std::span(lags.of, lags.count)) {
    lag = static_cast<std::uint32_t>(descriptors_.number());
    if (lag == 0) return false;
  }
  if (!nested_in_place(output, depth)) return false;
  kernels_.add_lags(*layout, lags, output.size() / layout->width, output.data());
  return true;
}

bool BlockDecoder::based(Room output, unsigned depth) {
  const auto layout = difference_layout(output.size());
  BasePlace at = {.file = static_cast<std::uint32_t>(descriptors_.number())};
  at.offset = descriptors_.number();
  at.offset |= std::uint64_t{descriptors_.number()} << kNumberBits;
  if (!layout || !descriptors_.ok() || base_ == nullptr || depth > 0 ||
      output.size() > kMaxBaseFetch) {
    return false;
  }
  const Byte* const base = base_->fetch(at, output.size(), scratch_.take(output.size()));
  if (base == nullptr) return false;
  lanes_.upcoming = {{base, 2}, {output.data(), 2}};
  if (!nested_in_place(output, depth)) return false;
  kernels_.add_base(*layout, base, output.size() / layout->width, output.data());
  return true;
}

}  // namespace voraz::entropy
