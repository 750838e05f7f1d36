// Chooses a coder for bytes.
#include "entropy/coders/few_symbols.hpp"
#include "entropy/run_encoder.hpp"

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
constexpr Cost kSparseBits = kBit * 7 / 2;  // which that share rules out

// Shorter runs are coded in less time than it takes to weigh the faster codes.
constexpr std::size_t kMinRankedBytes = 16 << 10;
// The further escapes of short lanes need a table, which a shorter run would feel.
constexpr std::size_t kMinShortLaneBytes = 32 << 10;

// What those spend on their last, partial step, and on more escapes.
constexpr Cost kExtraFieldsCost = 48 * kByte;

bool worth_coding(const Census& census, std::size_t size) {
  const Cost stored = static_cast<Cost>(size) * kByte;
  return census.cost_of(size) + kTableCostPerSymbol * census.distinct + kMinSavingBytes * kByte <
         stored - stored / kMinSavingOneIn;
}

}  // namespace

void RunEncoder::bytes(Bytes data, Place place) {
  Scrutiny scrutiny = tradeoffs_.bytes;
  scrutiny.spares_large_tables = is_hurried(place);
  bytes(data, scrutiny, place);
}

void RunEncoder::bytes(Bytes data, const Scrutiny& scrutiny, Place place) {
  if (data.size() > 1 && is_constant(data)) return constant(data, place);
  if (data.size() < kMinCodedBytes) return stored(data, place);
  if (!writer_.lanes_suit(data.size())) {
    Census census;
    census.count(kernels_, data);
    return segment(data, census, place);
  }
  for (Segmenter segments(kernels_, data, scrutiny); segments.previous();
       place.ends_sequence = false) {
    segment(segments.segment(), segments.census(), place);
  }
}

void RunEncoder::segment(Bytes data, Census& census, Place place) {
  const Mark start = writer_.mark();
  if (!coded(data, census, place, start)) return stored(data, place);
  store_unless_smaller(data, place, start);
}

bool RunEncoder::coded(Bytes data, Census& census, Place place, const Mark& start) {
  if (census.distinct == 1 && is_constant(data)) {
    constant(data, place);
    return true;
  }
  if (!worth_coding(census, data.size())) return false;
  if (may_nest(place) && data.size() >= kMinSparseBytes &&
      census.entropy < kSparseBits * census.total) {
    const Byte filler = census.commonest();
    if (100 * census.counts[filler] >= kSparsePercent * census.total) {
      sparse(data, filler, place);
      return true;
    }
  }

  // Lanes would need three tiers or so for these, each with a table to plan.
  const bool prefers_streams = is_hurried(place) && census.is_wide();
  TierPlan plan;
  if (!prefers_streams && may_nest(place) && writer_.lanes_suit(data.size()) &&
      plan_tier(kernels_, census, plan)) {
    FlatPlan flat_plan;
    bool is_flat = false;
    if (version_ > 1 && data.size() >= kMinRankedBytes && Ranking::suits(census)) {
      const auto within = [&](Cost cost, Cost loss) {
        return cost + kExtraFieldsCost * census.total / static_cast<Cost>(data.size()) <=
               plan.cost + loss * census.total;
      };
      const Ranking ranking(kernels_, census);
      is_flat = plan_flat(ranking, flat_plan) &&
                within(flat_plan.cost, tradeoffs_.flat_code_loss) &&
                writer_.has_raw_room(data.size());
      if (TierPlan shorter; !is_flat && data.size() >= kMinShortLaneBytes &&
                            plan_short_tier(ranking, shorter) &&
                            within(shorter.cost, tradeoffs_.short_lanes_loss)) {
        plan = shorter;
      }
    }
    if (is_flat ? flat(data, flat_plan, place) : lanes(data, plan, census, place)) return true;
    writer_.rewind(start);
  } else if (census.exact || prefers_streams) {
    reach(data, place);
    streams(data, census, place);
    return true;
  }
  census.count(kernels_, data);
  return coded(data, census, place, start);
}

void RunEncoder::stored(Bytes data, Place place) {
  reach(data, place);
  writer_.put_raw(data);
  writer_.put(describe(RunKind::stored, data.size(), place));
}

void RunEncoder::constant(Bytes data, Place place) {
  reach(data, place);
  writer_.put(describe(RunKind::constant, data.size(), place).byte(data[0]));
}

}  // namespace voraz::entropy
