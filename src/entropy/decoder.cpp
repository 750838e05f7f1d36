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
                           const SharedCode* shared, BlockChecksum* checksum)
    : kernels_(*context.kernels),
      scratch_(context.scratch),
      base_(context.base),
      version_(context.version),
      shared_(shared),
      checksum_(checksum),
      payload_(payload),
      unfilled_(output),
      stored_(payload.size() == output.size()) {
  scratch_.reserve(output.size(), version_);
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
    lanes_.upcoming = {};
    size = run(unfilled_, 0);
    ok_ = size > 0;
  }
  const Bytes restored = unfilled_.first(size);
  unfilled_ = unfilled_.subspan(size);
  reach(unfilled_.data(), 0);
  return restored;
}

bool BlockDecoder::succeeded() const {
  if (!ok_ || !unfilled_.empty()) return false;
  return stored_ ||
         (descriptors_.finished() && raw_left_ == 0 && lanes_.words == lanes_.words_end &&
          std::all_of(lanes_.groups, lanes_.groups + lanes_.group_count, is_spent));
}

bool BlockDecoder::sequence(Room output, unsigned depth) {
  while (!output.empty()) {
    const std::size_t size = run(output, depth);
    if (size == 0) return false;
    output = output.subspan(size);
  }
  return true;
}

std::size_t BlockDecoder::run(Room room, unsigned depth) {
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

bool BlockDecoder::body(RunKind kind, Room output, unsigned depth) {
  if (version_ == 1 && kind >= RunKind::short_lanes) return false;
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
    case RunKind::shared_lanes:
    case RunKind::short_lanes:
      return lanes(kind, output, depth);
    case RunKind::sparse:
      return sparse(1, output, depth);
    case RunKind::planes:
      return planes(output, depth);
    case RunKind::peeled:
      return peeled(output, depth);
    case RunKind::shared_streams:
      return shared_ != nullptr && streams(shared_->stream_decoding, output);
    case RunKind::flat:
      return flat(output, depth);
    case RunKind::floats:
      return floats(output, depth);
    case RunKind::masked: {
      const unsigned width = descriptors_.byte();
      return width > 1 && sparse(width, output, depth);
    }
    case RunKind::predicted:
      return predicted(output, depth);
    case RunKind::based:
      return based(output, depth);
    case RunKind::records:
      return records(output, depth);
  }
  return false;
}

const Byte* BlockDecoder::nested(std::size_t size, unsigned parent_depth) {
  if (parent_depth == max_depth(version_)) return nullptr;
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

bool BlockDecoder::nested_in_place(Room output, unsigned parent_depth) {
  return parent_depth < max_depth(version_) && sequence(output, parent_depth + 1);
}

// The encoder meets runs in reverse, so the raw section is used from its end.
const Byte* BlockDecoder::take_raw(std::size_t size) {
  if (size > raw_left_) return nullptr;
  raw_left_ -= size;
  return payload_.data() + raw_left_;
}

void BlockDecoder::reach(const Byte* end, unsigned depth) {
  if (depth == 0 && checksum_ != nullptr) checksum_->cover_to(end);
}

}  // namespace voraz::entropy
