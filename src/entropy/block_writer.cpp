#include "entropy/block_writer.hpp"

#include <algorithm>

namespace voraz::entropy {
namespace {

// More groups decode faster, and each costs about 100 bytes.
unsigned groups_for(std::size_t block_size) {
  if (block_size >= (96 << 10)) return 4;
  return block_size >= (32 << 10) ? 2 : 1;
}

// Bits already read are zero in the encoder's words, so a 1 above the others gives their number.
void write_state(const kernels::LaneGroup& group, Byte* to) {
  for (std::size_t lane = 0; lane < kernels::kGroupLanes; ++lane) {
    store(to + 2 * lane,
          static_cast<std::uint16_t>(group.current[lane] | 1U << group.unread[lane]));
  }
  std::memcpy(to + sizeof group.current, group.next, sizeof group.next);
}

}  // namespace

BlockWriter::BlockWriter(Context& context, std::span<Byte> output)
    : kernels_(*context.kernels),
      scratch_(context.scratch),
      output_(output),
      descriptor_capacity_(std::min(output.size(), kMaxDescriptorBytes)),
      descriptors_end_(scratch_.take(descriptor_capacity_) + descriptor_capacity_),
      now_() {
  // Lanes stop being used once their words outgrow the block.
  const std::size_t word_room = output.size() + longest_sequence(output.size(), context.version);
  words_end_ = scratch_.take(word_room) + word_room;
  now_.lanes.group_count = groups_for(output.size());
  now_.lanes.words = words_end_;
}

std::size_t BlockWriter::word_bytes() const {
  return static_cast<std::size_t>(words_end_ - now_.lanes.words);
}

std::size_t BlockWriter::size_since(const Mark& mark) const {
  return now_.raw_size - mark.raw_size + now_.descriptor_size - mark.descriptor_size +
         static_cast<std::size_t>(mark.lanes.words - now_.lanes.words);
}

DescriptorWriter BlockWriter::describe(RunKind kind, std::size_t size, bool ends_sequence) {
  DescriptorWriter descriptor;
  if (ends_sequence) {
    descriptor.byte(static_cast<Byte>(kind));
  } else {
    descriptor.byte(static_cast<Byte>(kind) | kRunHasSize).number(size);
  }
  return descriptor;
}

// What does not fit is only counted: it will be rewound, or the block will be stored.
void BlockWriter::put(const DescriptorWriter& descriptor) {
  const Bytes bytes = descriptor.bytes();
  now_.descriptor_size += bytes.size();
  if (now_.descriptor_size > descriptor_capacity_) return;
  std::memcpy(descriptors_end_ - now_.descriptor_size, bytes.data(), bytes.size());
}

void BlockWriter::put_raw(Bytes bytes) {
  if (has_raw_room(bytes.size())) {
    std::memcpy(raw_end(), bytes.data(), bytes.size());
  }
  now_.raw_size += bytes.size();
}

void BlockWriter::put_streams(const kernels::PackingTable& table, Bytes data,
                              DescriptorWriter& descriptor) {
  const Scratch::Scope scope(scratch_);
  const std::size_t longest = bytes_for_bits(kernels::kStreamCodeBits * data.size());
  const bool in_place = has_raw_room(longest + kernels::kSlack);
  Byte* const packed = in_place ? raw_end() : scratch_.take(longest);
  const std::size_t slice = kernels::stream_symbols(data.size());
  kernels::BitCursor cursor = {packed};
  std::size_t bits = 0;
  for (std::size_t stream = 0; stream < kernels::kStreamCount; ++stream) {
    const Bytes rest = data.subspan(stream * slice);
    kernels_.pack_codes(table, rest.data(),
                        stream + 1 < kernels::kStreamCount ? slice : rest.size(), cursor);
    const std::size_t end =
        8 * static_cast<std::size_t>(cursor.next - packed) + cursor.pending_count;
    descriptor.number(end - bits);
    bits = end;
  }
  if (in_place) return keep_raw(bytes_for_bits(bits));
  put_raw({packed, bytes_for_bits(bits)});
}

bool BlockWriter::lanes_suit(std::size_t size) const {
  return (now_.lanes_used || size >= kMinLaneBytes) && word_bytes() <= output_.size();
}

std::size_t BlockWriter::put_lanes(const kernels::TierEncoding& tier, Bytes data,
                                   Byte* escapes_end) {
  now_.lanes_used = true;
  return kernels_.encode_lanes(tier, now_.lanes, data.data(), data.size(), escapes_end);
}

std::size_t BlockWriter::put_lanes(const kernels::ShortEncoding& tier, Bytes data,
                                   Byte* escapes_end) {
  now_.lanes_used = true;
  return kernels_.encode_short_lanes(tier, now_.lanes, data.data(), data.size(), escapes_end);
}

std::size_t BlockWriter::finish(Bytes input) {
  const unsigned groups = now_.lanes_used ? now_.lanes.group_count : 0;
  DescriptorWriter opening;
  opening.byte(groups);
  if (groups > 0) opening.number(word_bytes() / 2);
  put(opening);

  const std::size_t size = now_.raw_size + word_bytes() + groups * kGroupStateBytes +
                           now_.descriptor_size + kFooterBytes;
  if (size >= input.size() || now_.descriptor_size > descriptor_capacity_) {
    std::copy(input.begin(), input.end(), output_.begin());
    return input.size();
  }
  Byte* to = std::copy(now_.lanes.words, words_end_, raw_end());
  for (unsigned group = 0; group < groups; ++group, to += kGroupStateBytes) {
    write_state(now_.lanes.groups[group], to);
  }
  to = std::copy(descriptors_end_ - now_.descriptor_size, descriptors_end_, to);
  store(to, static_cast<std::uint16_t>(now_.descriptor_size));
  return size;
}

}  // namespace voraz::entropy
