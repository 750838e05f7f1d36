// Floats whose low bits are noise, as in model weights. Only the exponent is coded, so a tile can
// be summed, split and coded while it is in the nearest cache, and tables are planned from a sample
// of the floats themselves.
#include <algorithm>
#include <bit>

#include "entropy/coders/few_symbols.hpp"
#include "entropy/coders/lane_run.hpp"
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"
#include "entropy/transforms/arrangement.hpp"

namespace voraz::entropy {
namespace {

using kernels::float_raw_size;
using kernels::kSampleWindow;
using Stream = kernels::Upcoming::Stream;

constexpr std::size_t kTileFloats = 4096;
constexpr std::size_t kMinSamples = 2048;

// The narrow symbol less its last bit, which is the plain one.
Census exponents_of(const kernels::Kernels& kernels, const Census& narrow) {
  Census census = {};
  for (std::size_t symbol = 0; symbol < 128; ++symbol) {
    census.counts[symbol] = narrow.counts[2 * symbol] + narrow.counts[2 * symbol + 1];
  }
  census.summarize(kernels, narrow.total, false);
  return census;
}

// The symbols go to plane 0, and the raw bytes to the others.
void split_sample(const kernels::Kernels& kernels, kernels::FloatLayout layout, const Byte* sample,
                  std::size_t count, Byte* const* planes) {
  const Byte rotation = layout.narrow ? kPeeledRotation : 1;
  kernels.split_planes({layout.width, false, rotation, layout.bias}, sample, count, planes);
  Byte* const upper = planes[0];
  Byte* const lower = planes[1];
  for (std::size_t i = 0; i < (layout.codes_sign ? count : 0); ++i) {
    const auto differ = static_cast<Byte>((upper[i] ^ lower[i] >> 1) & 1);
    upper[i] ^= differ;
    lower[i] ^= static_cast<Byte>(2 * differ);
  }
}

// For a run whose sample missed a float that is too large or too small for its bias.
bool move_bias(Bytes data, kernels::FloatLayout& layout, Census& census) {
  const std::optional<Byte> bias = layout.narrow ? exact_bias(data, layout.width) : std::nullopt;
  if (!bias) return false;
  // A step of the top byte is four symbols.
  std::ranges::rotate(census.counts, census.counts + static_cast<Byte>(4 * (*bias - layout.bias)));
  layout.bias = *bias;
  return true;
}

}  // namespace

void RunEncoder::floats(Bytes data, const Numbers& numbers, std::size_t one_in, Place place) {
  std::optional<Scratch::Scope> scope(scratch_);
  const std::size_t width = numbers.width;
  const std::size_t count = data.size() / width;
  const std::size_t scale = std::min(one_in, std::bit_floor(count / kMinSamples));
  const std::size_t windows = count / (scale * kSampleWindow);
  const std::size_t samples = windows * kSampleWindow;

  Byte* planes_of_sample[4];
  for (std::size_t p = 0; p < width; ++p) planes_of_sample[p] = scratch_.take(samples);
  std::optional<kernels::FloatLayout> layout;
  {
    const Scratch::Scope while_splitting(scratch_);
    Byte* const sample = scratch_.take(samples * width);
    // Each window has another place in its share, which keeps out of step with rows.
    for (std::size_t i = 0; i < windows; ++i) {
      const std::size_t first = (i * scale + (i * 13 & (scale - 1))) * kSampleWindow;
      for (std::size_t part = 0; part < width; part += 2) {
        std::memcpy(sample + (i * width + part) * kSampleWindow,
                    &data[first * width + part * kSampleWindow], 2 * kSampleWindow);
      }
    }
    layout = arrange_floats(kernels_, {sample, samples * width}, numbers);
    if (layout) split_sample(kernels_, *layout, sample, samples, planes_of_sample);
  }
  if (!layout) return planes(data, numbers, place);

  const bool narrow = layout->narrow;
  // Other floats, such as f16, have several times the symbols to learn about.
  if (const std::size_t closer = std::max<std::size_t>(tradeoffs_.floats_per_sample / 4, 1);
      !narrow && closer < scale) {
    scope.reset();
    return floats(data, numbers, closer, place);
  }
  const std::size_t piece = tradeoffs_.floats_per_piece / scale;
  Segmenter segments(kernels_, {planes_of_sample[0], samples}, {piece, piece, piece, false, scale});
  for (std::size_t end = data.size(); segments.previous(); place.ends_sequence = false) {
    const Bytes symbols = segments.segment();
    const auto first = static_cast<std::size_t>(symbols.data() - planes_of_sample[0]);
    const Bytes part = data.first(end).subspan(first * scale * width);
    end -= part.size();

    bool suits = writer_.has_raw_room(part.size()) && writer_.lanes_suit(part.size() / width);
    for (std::size_t p = 1; suits && p < width; ++p) {
      suits = is_noise({planes_of_sample[p] + first, symbols.size()}, p == 1 && narrow ? 7 : 8);
    }
    const Mark start = writer_.mark();
    kernels::FloatLayout own = *layout;
    const auto attempt = [&] {
      if (float_run(part, own, segments.census(), place)) return true;
      writer_.rewind(start);
      return false;
    };
    // The segmenter has done with its census, so that may be changed.
    if (!suits || (!attempt() && (!move_bias(part, own, segments.census()) || !attempt())))
      planes(part, numbers, place);
  }
}

bool RunEncoder::float_run(Bytes data, kernels::FloatLayout layout, const Census& census,
                           Place place) {
  // A Huffman code would waste much on a dominant exponent, and gain nothing from noise.
  if (census.entropy < kBit * 5 / 4 * census.total ||
      census.entropy > kBit * 15 / 2 * census.total) {
    return false;
  }
  TierPlan plan;
  if (!plan_tier(kernels_, census, plan)) return false;
  const Census exponents = layout.narrow ? exponents_of(kernels_, census) : census;
  // A code that is fitted to more symbols also fits more of the sample's noise.
  const Cost tolerated =
      plan.cost + kSamplingBias * (census.distinct - exponents.distinct) +
      (tradeoffs_.short_lanes_loss * layout.width - (layout.narrow ? kBit : 0)) * census.total;
  const auto shorten = [&](const Census& symbols, Cost most) {
    TierPlan shorter;
    if (!Ranking::suits(symbols) || !plan_short_tier(Ranking(kernels_, symbols), shorter) ||
        shorter.cost > most) {
      return false;
    }
    plan = shorter;
    return true;
  };
  if (shorten(exponents, tolerated)) {
    layout.narrow = layout.codes_sign = false;
  } else if (layout.codes_sign) {
    shorten(census, plan.cost + tradeoffs_.short_lanes_loss * layout.width * census.total);
  }

  const Scratch::Scope scope(scratch_);
  const std::size_t count = data.size() / layout.width;
  Byte* const raw = writer_.raw_end();
  LaneRun run(writer_, scratch_, plan, census, count);
  for (std::size_t end = count; end > 0;) {
    const std::size_t first = last_tile(end, kTileFloats);
    const Bytes tile = data.subspan(first * layout.width, (end - first) * layout.width);
    reach(tile, place);
    writer_.expect({Stream(tile.data(), layout.width).earlier(kTileFloats * layout.width),
                    Stream(raw + float_raw_size(layout, first), layout.width - 1U)
                        .earlier(float_raw_size(layout, kTileFloats))});
    alignas(64) Byte symbols[kTileFloats];
    if (!kernels_.split_floats(layout, tile.data(), end - first, symbols,
                               raw + float_raw_size(layout, first))) {
      return false;
    }
    run.put({symbols, end - first});
    end = first;
  }
  writer_.expect({});
  writer_.keep_raw(float_raw_size(layout, count));
  if (!finish_lanes(run, place.inside())) return false;
  writer_.put(describe(RunKind::floats, data.size(), place)
                  .byte(layout.width | (layout.narrow ? kNarrowFlag : 0U) |
                        (layout.codes_sign ? kCodedSignFlag : 0U))
                  .byte(layout.bias));
  return true;
}

bool BlockDecoder::floats(Room output, unsigned depth) {
  const Byte form = descriptors_.byte();
  const kernels::FloatLayout layout = {
      .width = static_cast<Byte>(form & ~(kNarrowFlag | kCodedSignFlag)),
      .narrow = (form & kNarrowFlag) != 0,
      .bias = descriptors_.byte(),
      .codes_sign = (form & kCodedSignFlag) != 0};
  const auto kind = static_cast<RunKind>(descriptors_.byte());
  if ((layout.width != 2 && layout.width != 4) || (layout.codes_sign && !layout.narrow) ||
      output.size() % layout.width != 0 ||
      (kind != RunKind::lanes && kind != RunKind::short_lanes) || depth == max_depth(version_)) {
    return false;
  }
  std::size_t count = output.size() / layout.width;
  Tier tier;
  if (!open_tier(kind, count, depth + 1, tier)) return false;
  const Byte* raw = take_raw(float_raw_size(layout, count));
  if (raw == nullptr) return false;

  for (Byte* to = output.data(); count > 0;) {
    const std::size_t size = std::min(count, kTileFloats);
    alignas(64) Byte symbols[kTileFloats + 1];
    lanes_.upcoming = {Stream(to, layout.width).later(size * layout.width),
                       Stream(raw, layout.width - 1U).later(float_raw_size(layout, size))};
    if (!decode_tile(tier, {symbols, size}, sizeof symbols)) return false;
    kernels_.join_floats(layout, symbols, raw, size, to);
    raw += float_raw_size(layout, size);
    to += size * layout.width;
    count -= size;
    reach(to, depth);
  }
  return tier.escapes.next == tier.escapes.end;
}

}  // namespace voraz::entropy
