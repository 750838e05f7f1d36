// Lanes and short lanes, which differ only in their tables and kernels.
#include "entropy/coders/lane_run.hpp"
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"

namespace voraz::entropy {
namespace {

using Stream = kernels::Upcoming::Stream;

// How far prefetches run ahead of the decoder.
constexpr std::size_t kLead = 4096;

std::size_t tail_of(bool is_short, std::size_t size) {
  return is_short ? size % kernels::kShortStepBytes : 0;
}

}  // namespace

LaneRun::LaneRun(BlockWriter& writer, Scratch& scratch, const TierPlan& plan, const Census& census,
                 std::size_t size)
    : writer_(writer),
      plan_(plan),
      size_(size),
      expected_per_1024_(static_cast<unsigned>(std::size_t{1024} * plan.escaped / census.total)),
      escapes_end_(scratch.take(size) + size),
      escapes_(escapes_end_) {
  if (plan.is_short) {
    prepare(plan.code, plan.escape, expected_per_1024_, short_codes_);
  } else {
    prepare(plan.code, plan.escape, expected_per_1024_, codes_);
  }
}

void LaneRun::put(Bytes tile) {
  escapes_ -= plan_.is_short ? writer_.put_lanes(short_codes_, tile, escapes_)
                             : writer_.put_lanes(codes_, tile, escapes_);
}

std::size_t LaneRun::escaped_symbols() const {
  return escapes().size() - tail_of(plan_.is_short, size_);
}

bool LaneRun::was_misled() const {
  return escaped_symbols() > (plan_.escape ? size_ * (2 * expected_per_1024_ + 64) / 1024 : 0);
}

bool RunEncoder::lanes(Bytes data, const TierPlan& plan, const Census& census, Place place) {
  const Scratch::Scope scope(scratch_);
  LaneRun run(writer_, scratch_, plan, census, data.size());
  // Only the block's own bytes gain from tiles.
  const std::size_t tile_size = place.depth == 0 ? kTileBytes : data.size();
  for (Bytes rest = data; !rest.empty();) {
    const Bytes tile = rest.subspan(last_tile(rest.size(), tile_size));
    reach(tile, place);
    if (place.depth == 0)
      writer_.expect({Stream(tile.data(), 1).earlier(kTileBytes), writer_.place_of_words()});
    run.put(tile);
    rest = rest.first(rest.size() - tile.size());
  }
  return finish_lanes(run, place);
}

bool RunEncoder::finish_lanes(const LaneRun& run, Place place) {
  if (run.was_misled()) return false;
  const TierPlan& plan = run.plan();
  DescriptorWriter descriptor =
      describe(plan.is_short ? RunKind::short_lanes : RunKind::lanes, run.size(), place);
  descriptor.table(plan.code, plan.is_short ? kShortLengthBits : kTierLengthBits)
      .number(run.escapes().size());
  if (plan.escape && run.escaped_symbols() > 0) descriptor.byte(*plan.escape);
  // In plain bytes, and wherever they are few, escapes are not worth a close look.
  const bool matter = place.depth > 0 && run.escapes().size() > run.size() / 8;
  if (!run.escapes().empty())
    bytes(run.escapes(), matter ? tradeoffs_.bytes : tradeoffs_.escapes, place.inside());
  writer_.put(descriptor);
  return true;
}

bool BlockDecoder::open_tier(RunKind kind, std::size_t size, unsigned depth, Tier& tier) {
  tier.is_short = kind == RunKind::short_lanes;
  PrefixCode code;
  if (kind == RunKind::shared_lanes) {
    if (shared_ == nullptr || depth >= shared_->tier_count) return false;
  } else if (tier.is_short ? !descriptors_.table(code, kShortLengthBits, kernels::kShortBits)
                           : !descriptors_.table(code, kTierLengthBits, kernels::kTierBits)) {
    return false;
  }
  const std::size_t count = descriptors_.number();
  const std::size_t tail = tail_of(tier.is_short, size);
  if (lanes_.group_count == 0 || count > size || count < tail) return false;

  if (kind == RunKind::shared_lanes) {
    tier.codes = shared_->tiers[depth].decoding;
  } else if (const Byte escape = count > tail ? descriptors_.byte() : Byte{0}; tier.is_short) {
    prepare(code, escape, tier.short_codes);
  } else {
    prepare(code, escape, tier.codes);
  }
  const Byte* const escapes = nested(count, depth);
  if (escapes == nullptr) return false;
  tier.escapes = {escapes, escapes + count, count > tail,
                  static_cast<unsigned>(1024 * count / size)};
  return true;
}

bool BlockDecoder::decode_tile(Tier& tier, Room output, std::size_t room) {
  return tier.is_short ? kernels_.decode_short_lanes(tier.short_codes, lanes_, tier.escapes,
                                                     output.data(), output.size(), room)
                       : kernels_.decode_lanes(tier.codes, lanes_, tier.escapes, output.data(),
                                               output.size(), room);
}

bool BlockDecoder::lanes(RunKind kind, Room output, unsigned depth) {
  Tier tier;
  if (!open_tier(kind, output.size(), depth, tier)) return false;
  const std::size_t tile_size = depth == 0 ? kTileBytes : output.size();
  while (!output.empty()) {
    const Room tile = output.first(std::min(output.size(), tile_size));
    if (depth == 0)
      lanes_.upcoming = {Stream(tile.data(), 1).later(kLead), Stream(lanes_.words, 1).later(kLead)};
    if (!decode_tile(tier, tile, output.size())) return false;
    output = output.subspan(tile.size());
    reach(output.data(), depth);
  }
  return tier.escapes.next == tier.escapes.end;
}

}  // namespace voraz::entropy
