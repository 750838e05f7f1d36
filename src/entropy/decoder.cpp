#include "entropy/decoder.hpp"

#include <algorithm>
#include <bit>

namespace voraz::entropy {
namespace {

using kernels::kGroupLanes;

bool read_state(const Byte* from, kernels::LaneGroup& group) {
  std::memcpy(group.current, from, sizeof group.current);
  std::memcpy(group.next, from + sizeof group.current, sizeof group.next);
  // The marker's position is the exponent of the word as a float, which compilers vectorise.
  std::uint16_t highest = 0;
  for (std::size_t lane = 0; lane < kGroupLanes; ++lane) {
    const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(group.current[lane]));
    group.unread[lane] = static_cast<std::uint16_t>((bits >> 23) - 127);
    highest |= group.unread[lane];
  }
  return highest < 16;
}

// The encoder starts every lane empty.
bool is_spent(const kernels::LaneGroup& group) {
  std::uint16_t left = 0;
  for (std::size_t lane = 0; lane < kGroupLanes; ++lane)
    left |= group.unread[lane] | group.next[lane];
  return left == 0;
}

}  // namespace

Bytes framing_of(Bytes payload, std::size_t block_size) {
  if (payload.size() >= block_size || payload.size() < kFooterBytes) return {};
  const std::size_t size = load<std::uint16_t>(payload.last(kFooterBytes).data()) + kFooterBytes;
  return size <= payload.size() ? payload.last(size) : Bytes();
}

BlockDecoder::BlockDecoder(Context& context, Bytes payload, std::span<Byte> output,
                           const SharedCode* shared)
    : kernels_(*context.kernels),
      scratch_(context.scratch),
      shared_(shared),
      payload_(payload),
      unfilled_(output),
      stored_(payload.size() == output.size()) {
  scratch_.reserve(output.size());
  ok_ = stored_ || open();
}

// Sections are found from the end: footer, descriptors, lane states, words. The rest is raw.
bool BlockDecoder::open() {
  const Bytes framing = framing_of(payload_, unfilled_.size());
  if (framing.empty()) return false;
  descriptors_ = DescriptorReader(framing.first(framing.size() - kFooterBytes));

  const unsigned groups = descriptors_.byte();
  if (groups > kernels::kMaxGroups || groups == 3) return false;
  const std::size_t word_bytes = groups > 0 ? 2 * descriptors_.number() : 0;
  const std::size_t lane_bytes = word_bytes + groups * kGroupStateBytes;
  if (lane_bytes > payload_.size() - framing.size()) return false;
  raw_left_ = payload_.size() - framing.size() - lane_bytes;

  // The states follow the words, which gives the kernels their room to read ahead.
  static_assert(kGroupStateBytes >= 2 * kernels::kStepBytes);
  lanes_.group_count = groups;
  lanes_.words = payload_.data() + raw_left_;
  lanes_.words_end = lanes_.words + word_bytes;
  for (unsigned group = 0; group < groups; ++group) {
    if (!read_state(lanes_.words_end + group * kGroupStateBytes, lanes_.groups[group]))
      return false;
  }
  return true;
}

Bytes BlockDecoder::next() {
  if (!ok_ || unfilled_.empty()) return {};
  std::size_t size = unfilled_.size();
  if (stored_) {
    std::copy(payload_.begin(), payload_.end(), unfilled_.begin());
  } else {
    size = run(unfilled_, 0);
    ok_ = size > 0;
  }
  const Bytes restored = unfilled_.first(size);
  unfilled_ = unfilled_.subspan(size);
  return restored;
}

bool BlockDecoder::succeeded() const {
  if (!ok_ || !unfilled_.empty()) return false;
  return stored_ ||
         (descriptors_.finished() && raw_left_ == 0 && lanes_.words == lanes_.words_end &&
          std::all_of(lanes_.groups, lanes_.groups + lanes_.group_count, is_spent));
}

bool BlockDecoder::sequence(std::span<Byte> output, unsigned depth) {
  while (!output.empty()) {
    const std::size_t size = run(output, depth);
    if (size == 0) return false;
    output = output.subspan(size);
  }
  return true;
}

std::size_t BlockDecoder::run(std::span<Byte> room, unsigned depth) {
  const Byte tag = descriptors_.byte();
  std::size_t size = room.size();
  if ((tag & kRunHasSize) != 0) {
    size = descriptors_.number();
    if (size == 0 || size >= room.size()) return 0;
  }
  const Scratch::Scope scope(scratch_);
  const auto kind = static_cast<RunKind>(tag & ~kRunHasSize);
  return descriptors_.ok() && body(kind, room.first(size), depth) ? size : 0;
}

bool BlockDecoder::body(RunKind kind, std::span<Byte> output, unsigned depth) {
  switch (kind) {
    case RunKind::stored: {
      const Byte* const raw = take_raw(output.size());
      if (raw != nullptr) std::memcpy(output.data(), raw, output.size());
      return raw != nullptr;
    }
    case RunKind::constant:
      std::memset(output.data(), descriptors_.byte(), output.size());
      return true;
    case RunKind::streams:
      return own_streams(output);
    case RunKind::lanes:
      return own_lanes(output, depth);
    case RunKind::sparse:
      return sparse(output, depth);
    case RunKind::planes:
      return planes(output, depth);
    case RunKind::peeled:
      return peeled(output, depth);
    case RunKind::shared_streams:
      return shared_ != nullptr && streams(shared_->stream_decoding, output);
    case RunKind::shared_lanes:
      return shared_ != nullptr && depth < shared_->tier_count &&
             lanes(shared_->tiers[depth].decoding, descriptors_.number(), output, depth);
  }
  return false;
}

const Byte* BlockDecoder::nested(std::size_t size, unsigned parent_depth) {
  if (parent_depth == kMaxDepth) return nullptr;
  // Stored bytes are used where they lie.
  DescriptorReader ahead = descriptors_;
  if (size > 0 && ahead.byte() == static_cast<Byte>(RunKind::stored) &&
      raw_left_ + kernels::kSlack <= payload_.size()) {
    descriptors_ = ahead;
    return take_raw(size);
  }
  Byte* const bytes = scratch_.take(size);
  return sequence({bytes, size}, parent_depth + 1) ? bytes : nullptr;
}

// The encoder meets runs in reverse, so the raw section is used from its end.
const Byte* BlockDecoder::take_raw(std::size_t size) {
  if (size > raw_left_) return nullptr;
  raw_left_ -= size;
  return payload_.data() + raw_left_;
}

bool BlockDecoder::streams(const StreamDecoding& table, std::span<Byte> output) {
  std::size_t bounds[kernels::kStreamCount + 1] = {0};
  for (std::size_t s = 0; s < kernels::kStreamCount; ++s) {
    bounds[s + 1] = bounds[s] + descriptors_.number();
  }
  const std::size_t bits = bounds[kernels::kStreamCount];
  const Byte* const data = take_raw(bytes_for_bits(bits));
  if (data == nullptr || (bits % 8 != 0 && data[bits / 8] >> (bits % 8) != 0)) return false;

  std::size_t positions[kernels::kStreamCount];
  std::copy_n(bounds, kernels::kStreamCount, positions);
  kernels_.decode_streams(table.entries, table.bits, data, payload_.size() - raw_left_, positions,
                          output.data(), output.size());
  return std::equal(positions, positions + kernels::kStreamCount, bounds + 1);
}

// Out of line, to keep its large table off the stack of the recursion.
[[gnu::noinline]] bool BlockDecoder::own_streams(std::span<Byte> output) {
  PrefixCode code;
  if (!descriptors_.table(code, kStreamLengthBits, kernels::kStreamCodeBits)) return false;
  StreamDecoding table;
  prepare(code, table);
  return streams(table, output);
}

bool BlockDecoder::lanes(const kernels::TierDecoding& tier, std::size_t escape_count,
                         std::span<Byte> output, unsigned depth) {
  if (lanes_.group_count == 0 || escape_count > output.size()) return false;
  const Byte* const escapes = nested(escape_count, depth);
  return escapes != nullptr &&
         kernels_.decode_lanes(tier, lanes_, escapes, escape_count, output.data(), output.size());
}

bool BlockDecoder::own_lanes(std::span<Byte> output, unsigned depth) {
  PrefixCode code;
  if (!descriptors_.table(code, kTierLengthBits, kernels::kTierBits)) return false;
  const std::size_t escape_count = descriptors_.number();
  kernels::TierDecoding tier;
  prepare(code, escape_count > 0 ? descriptors_.byte() : Byte{0}, tier);
  return lanes(tier, escape_count, output, depth);
}

bool BlockDecoder::sparse(std::span<Byte> output, unsigned depth) {
  const Byte filler = descriptors_.byte();
  const std::size_t other_count = descriptors_.number();
  if (other_count > output.size()) return false;
  const Byte* const mask = nested(bytes_for_bits(output.size()), depth);
  const Byte* const others = mask != nullptr ? nested(other_count, depth) : nullptr;
  return others != nullptr &&
         kernels_.merge_sparse(mask, others, other_count, filler, output.data(), output.size());
}

bool BlockDecoder::planes(std::span<Byte> output, unsigned depth) {
  const Byte width = descriptors_.byte();
  const Byte arrangement = descriptors_.byte();
  const kernels::PlaneLayout layout = {.width = width,
                                       .big_endian = (arrangement & kBigEndianFlag) != 0,
                                       .rotation = static_cast<Byte>(arrangement % kBigEndianFlag),
                                       .bias = descriptors_.byte()};
  if ((width != 2 && width != 4 && width != 8) || arrangement >= 2 * kBigEndianFlag ||
      output.size() % width != 0) {
    return false;
  }
  const std::size_t count = output.size() / width;
  // All but the top plane are likely to be stored.
  const Byte* const raw_end = payload_.data() + raw_left_;
  lanes_.upcoming = {.any = true,
                     .restored = {output.data(), output.data() + output.size()},
                     .coded = {raw_end - std::min(raw_left_, output.size() - count), raw_end}};
  const Byte* planes[kernels::kMaxElementWidth];
  for (std::size_t p = 0; p < width; ++p) {
    planes[p] = nested(count, depth);
    if (planes[p] == nullptr) return false;
  }
  kernels_.join_planes(layout, planes, count, output.data());
  return true;
}

bool BlockDecoder::peeled(std::span<Byte> output, unsigned depth) {
  const std::size_t slice = output.size() / 8;
  const Byte* const low = nested(slice, depth);
  const Byte* const rest = low != nullptr ? nested(output.size() - slice, depth) : nullptr;
  if (rest == nullptr) return false;
  kernels_.restore_low_bits(low, rest, slice, output.data());
  std::copy_n(rest + 7 * slice, output.size() % 8, output.data() + 8 * slice);
  return true;
}

}  // namespace voraz::entropy
