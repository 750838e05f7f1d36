#include "frame/probe.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace voraz::frame {
namespace {

constexpr std::uint64_t kMaxWorkPerByte = 2048;
constexpr std::uint64_t kCostOfARead = 4096;

}  // namespace

Bytes Probe::bytes_at(std::uint64_t offset, std::size_t size) {
  if (offset > size_ || size > size_ - offset) return {};
  if (offset < window_start_ || offset + size > window_start_ + window_.size()) {
    // What lies just behind is kept too, as the search returns to it.
    window_start_ = offset - std::min<std::uint64_t>(offset, kBlockSize / 8);
    const std::size_t wanted = offset - window_start_ + std::max(size, 3 * kMaxStoredBlock);
    window_ = window_buffer_.fill(read_at_, window_start_,
                                  std::min<std::uint64_t>(wanted, size_ - window_start_));
  }
  return window_.subspan(offset - window_start_, size);
}

bool Probe::holds(std::uint64_t offset, std::uint64_t value) {
  if (offset + sizeof value > size_) return false;
  work_ += kCostOfARead;
  std::uint64_t found = 0;
  read_at_(offset, std::as_writable_bytes(std::span(&found, 1)));
  return found == value;
}

std::optional<BlockHeader> Probe::header_at(std::uint64_t offset) {
  const Bytes bytes = bytes_at(offset, BlockHeader::kSize);
  if (is_all_zero(bytes)) return std::nullopt;
  return BlockHeader::read(bytes.data());
}

std::optional<Block> Probe::block_at(std::uint64_t offset, const Opening& opening) {
  const std::optional<BlockHeader> header = header_at(offset);
  if (!header || !header->is_possible(opening.base != nullptr)) return std::nullopt;
  const Bytes stored = bytes_at(offset, header->stored_size());
  if (stored.empty()) return std::nullopt;
  work_ += header->size;
  const auto number = number_of({*header, stored.subspan(BlockHeader::kSize), 0, offset, opening},
                                context_, room_.sized(kBlockSize).data());
  if (!number) return std::nullopt;
  return Block{*header, {}, *number, offset, opening};
}

std::optional<Opening> Probe::opening_at(std::uint64_t offset, std::uint64_t& end) {
  const Bytes bytes = bytes_at(offset, kOpeningSize);
  std::optional<Opening> opening;
  end = offset;
  if (!bytes.empty() && opens_like_a_frame(bytes) && is_known_version(bytes.back())) {
    opening = {bytes.back(), nullptr};
    end += kOpeningSize;
  }
  const std::optional<BlockHeader> header = header_at(end);
  if (!header || header->size != BaseRecord::kMarker || header->payload_size > 2 * kBlockSize ||
      !can_afford(offset)) {
    return opening;
  }
  const Bytes rest =
      bytes_at(end + BlockHeader::kSize, header->payload_size + BaseRecord::kClosingSize);
  work_ += rest.size();
  std::optional<BaseRecord> record = BaseRecord::read(*header, rest);
  // A record after version 1 is found on its own, so that the damage is noticed.
  if (!record || (opening && opening->version == 1)) return opening;
  end += BlockHeader::kSize + rest.size();
  return Opening{2, std::make_shared<const BaseRecord>(*std::move(record))};
}

std::optional<Trailer> Probe::trailer_at(std::uint64_t offset, std::uint64_t earliest) {
  const Bytes bytes = bytes_at(offset, kTrailerSize);
  if (is_all_zero(bytes)) return std::nullopt;
  const std::uint64_t count = indexed_blocks(load<std::uint64_t>(bytes.data()));
  if (count > (offset - earliest) / kIndexEntrySize) return std::nullopt;
  work_ += count * kIndexEntrySize + kCostOfARead;
  return read_trailer(read_at_, offset + kTrailerSize);
}

bool Probe::trailer_states(std::uint64_t index_start, std::uint64_t size) {
  return holds(index_start + indexed_blocks(size) * kIndexEntrySize, size);
}

// Chance makes short headers only, so they get half of the allowance, and cannot keep a full block
// from being tried.
bool Probe::can_afford(std::uint64_t offset) {
  const std::uint64_t allowance = (offset + kBlockSize) * kMaxWorkPerByte;
  if (work_ <= allowance / 2) return true;
  const std::optional<BlockHeader> header = header_at(offset);
  return work_ <= allowance && header && header->size == kBlockSize;
}

}  // namespace voraz::frame
