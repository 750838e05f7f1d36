// Blocks carry no marker and no number, but a block's checksum covers its number, so the number can
// be worked out from an intact block. The walk goes from block to block. Where that fails it tries,
// in turn: the last frame's index, the sizes in the damaged headers, and every byte.
#include "frame/salvage.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <string>
#include <utility>

#include "frame/probe.hpp"

namespace voraz::frame {
namespace {

// A frame, as far as it has been found.
struct Remains {
  Opening opening;
  std::map<std::uint64_t, IndexedBlock> blocks;  // by number
  std::uint64_t next_number = 0;
};

class Salvager {
 public:
  Salvager(const ReadAt& read_at, std::uint64_t size)
      : read_at_(read_at),
        size_(size),
        nonzero_end_(end_of_nonzero(read_at, size)),
        probe_(read_at, size),
        last_trailer_(read_last_trailer(read_at, size)) {
    if (!last_trailer_) return;
    std::uint64_t offset = last_trailer_->start;
    for (std::uint64_t number = last_trailer_->last_number() + 1; number-- > 0;) {
      const std::size_t stored_size = last_trailer_->header(number).stored_size();
      if (stored_size > offset) break;
      indexed_numbers_[offset -= stored_size] = number;
    }
  }

  Salvage run() && {
    while (at_ < (frame_ ? size_ : nonzero_end_)) {
      if (frame_ ? step(*frame_) : take_opening(at_)) continue;
      if (!search()) break;
    }
    skip_to(std::max(at_, nonzero_end_), Next::frame);
    return std::move(result_);
  }

 private:
  enum class Next { frame, more_of_it };

  // The ordinary way on, and the two quick ways past a bad block.
  bool step(const Remains& frame) {
    const std::optional<Block> block = probe_.block_at(at_, frame.opening);
    if (block && is_credible(*block)) return take_block(*block);
    return follow_index(frame) || follow_headers(frame);
  }

  bool follow_index(const Remains& frame) {
    const auto indexed = indexed_numbers_.find(at_);
    if (!last_trailer_ || indexed == indexed_numbers_.end()) return false;
    if (indexed->second != frame.next_number) return false;
    for (auto entry = indexed; entry != indexed_numbers_.end(); ++entry) {
      if (const auto block = block_numbered(entry->second, entry->first)) return take_block(*block);
    }
    return take_trailer(*last_trailer_);
  }

  // A damaged block mostly keeps its header. Stepping over its payload keeps frames that were
  // stored inside it from being taken for ours.
  bool follow_headers(const Remains& frame) {
    std::uint64_t offset = at_;
    for (std::uint64_t number = frame.next_number;; ++number) {
      const std::optional<BlockHeader> header = probe_.header_at(offset);
      if (!header || !header->is_possible(frame.opening.base != nullptr)) return false;
      if (const auto block = block_numbered(number, offset)) return take_block(*block);
      offset += header->stored_size();
      if (!header->ends_frame()) continue;
      const std::uint64_t size = number * kBlockSize + header->size;
      if (size == 0 || !probe_.trailer_states(offset, size)) return false;
      skip_to(offset, Next::more_of_it);
      end_frame(size);
      return true;
    }
  }

  bool search() {
    for (std::uint64_t offset = at_; offset < nonzero_end_; ++offset) {
      if (take_opening(offset)) return true;
      if (!probe_.can_afford(offset)) continue;
      const std::optional<Block> block =
          block_of_any_kind(offset, [&](const Block& found) { return is_credible(found); });
      if (block) return take_block(*block);
      if (const std::optional<Trailer> trailer = probe_.trailer_at(offset, at_))
        return take_trailer(*trailer);
    }
    return false;
  }

  // Telling blocks from what only looks like them.

  template <class Accept>
  std::optional<Block> block_of_any_kind(std::uint64_t offset, Accept accept) {
    const std::optional<BlockHeader> header = probe_.header_at(offset);
    if (!header || header->size > kBlockSize) return std::nullopt;
    const Opening with_base = {2, frame_ && frame_->opening.base ? frame_->opening.base : record_};
    const Opening likeliest = frame_ ? frame_->opening : Opening{entropy::kLatestVersion, nullptr};
    for (const Opening& opening :
         {likeliest, Opening{2, nullptr}, Opening{1, nullptr}, with_base}) {
      std::optional<Block> block = probe_.block_at(offset, opening);
      if (block && accept(*block)) return block;
    }
    return std::nullopt;
  }

  // The frame's opening may be what is damaged, so its kind is not taken on trust.
  std::optional<Block> block_numbered(std::uint64_t number, std::uint64_t offset) {
    return block_of_any_kind(offset, [&](const Block& found) { return found.number == number; });
  }

  // Any damaged block that still decodes has some number. It is believed if it is near the one that
  // is due, or if what follows the block agrees.
  bool is_credible(const Block& block) {
    const BlockHeader& header = block.header;
    const std::uint64_t skipped = (block.offset - at_) / header.stored_size();
    // Chance makes many short headers, and only decoding weeds them out.
    const bool is_weak =
        header.ends_frame() && (block.frame.base || header.payload_size == header.size);
    const std::uint64_t slack = is_weak ? 2 : 16 + std::min(4 * skipped, kMaxSlack);
    const std::uint64_t due = frame_ ? frame_->next_number : 0;
    if (block.number <= slack || block.number - due <= slack) return true;
    if (block.number > kMaxSlack + size_ / BlockHeader::kSize) return false;
    const std::uint64_t end = block.offset + header.stored_size();
    if (header.ends_frame()) {
      return probe_.holds(end + block.number * kIndexEntrySize, header.index_entry()) ||
             probe_.trailer_states(end, block.number * kBlockSize + header.size);
    }
    const std::optional<Block> next = probe_.block_at(end, block.frame);
    return next && next->number == block.number + 1;
  }

  // Taking what has been found. Each moves on past it, and returns true.

  bool take_opening(std::uint64_t offset) {
    std::uint64_t end = 0;
    const std::optional<Opening> opening = probe_.opening_at(offset, end);
    if (!opening) return false;
    const bool is_whole = opens_like_a_frame(probe_.bytes_at(offset, kMagic.size()));
    // An opening with nothing but damage after it belongs to the record that comes next.
    if (!is_whole && frame_ && frame_->blocks.empty()) frame_.reset();
    skip_to(offset, Next::frame);
    if (!is_whole) warn_of_opening(offset);
    if (opening->base) record_ = opening->base;
    frame_ = Remains{*opening, {}};
    at_ = end;
    return true;
  }

  bool take_block(const Block& block) {
    const bool is_same_kind = frame_ && block.frame.version == frame_->opening.version &&
                              block.frame.base == frame_->opening.base;
    // Right after a block, one with an earlier number has been repeated or moved.
    const bool continues =
        frame_ && (frame_->blocks.empty() ||
                   (is_same_kind && (block.number >= frame_->next_number || block.offset == at_)));
    if (!continues && frame_) end_frame_blindly(block.offset);
    // If its start is missing, that accounts for the bytes before it.
    const bool is_explained = continues || block.number > 0 || block.frame.base;
    skip_to(block.offset, is_explained ? Next::more_of_it : Next::frame);
    Remains& frame = frame_ ? *frame_ : frame_.emplace();
    if (continues && block.number < frame.next_number) {
      warn("the block at byte " + std::to_string(block.offset) + " is out of order");
    } else if (!continues || !is_same_kind) {
      warn_of_opening(block.offset);
    }
    frame.opening = block.frame;
    frame.blocks.insert({block.number, {block.header, 0, block.number, block.offset}});
    frame.next_number = std::max(frame.next_number, block.number + 1);
    at_ = block.offset + block.header.stored_size();
    if (block.header.ends_frame()) end_frame(block.number * kBlockSize + block.header.size);
    return true;
  }

  bool take_trailer(const Trailer& trailer) {
    if (!frame_ && trailer.start < bad_index_end_) {
      at_ = trailer.end;
      return true;
    }
    skip_to(trailer.start, Next::more_of_it);
    split_off_strangers(trailer);
    if (trailer.size % kBlockSize == 0 &&
        !(frame_ && frame_->blocks.contains(trailer.last_number()))) {
      warn("the empty block before byte " + std::to_string(trailer.start) +
           " is damaged or missing");
    }
    close_frame(trailer.size, true);
    at_ = trailer.end;
    return true;
  }

  // Ending a frame.

  // Its size is known, and its index should come next.
  void end_frame(std::uint64_t size) {
    const std::uint64_t end = at_ + indexed_blocks(size) * kIndexEntrySize + kTrailerSize;
    const auto trailer = end <= size_ ? read_trailer(read_at_, end) : std::nullopt;
    if (trailer && trailer->size == size) {
      take_trailer(*trailer);
      return;
    }
    warn("the index at byte " + std::to_string(at_) + " is " +
         (end > size_ ? "cut short" : "damaged"));
    close_frame(size, true);
    // If the index was cut short, the next frame starts within its span.
    bad_index_end_ = end;
  }

  // Nothing trustworthy says how long it was, but a damaged trailer may suggest a size.
  void end_frame_blindly(std::uint64_t end) {
    const std::uint64_t found = frame_ ? frame_->next_number * kBlockSize : 0;
    std::uint64_t size = found;
    if (end >= at_ + kSmallestFrame) {
      const auto stated =
          load<std::uint64_t>(probe_.bytes_at(end - kTrailerSize, sizeof size).data());
      if (stated > found && (stated - found) / kLikelyRatio <= end - at_) size = stated;
    }
    close_frame(size, false);
  }

  // Where damage took the end of one frame and the start of the next, their blocks have been
  // gathered as one. Those that the index disowns belong to the earlier frame.
  void split_off_strangers(const Trailer& trailer) {
    if (!frame_) return;
    auto& blocks = frame_->blocks;
    const auto stranger = std::find_if(blocks.rbegin(), blocks.rend(), [&](const auto& entry) {
      const auto& [number, block] = entry;
      return block.header.size > 0 &&
             (number > trailer.last_number() || block.header != trailer.header(number));
    });
    if (stranger == blocks.rend()) return;
    const std::uint64_t count = stranger->first + 1;
    Remains later = {frame_->opening, {blocks.lower_bound(count), blocks.end()}};
    blocks.erase(blocks.lower_bound(count), blocks.end());
    // With no gap after them there is no later frame, and it is the index that is wrong.
    const bool is_whole = later.blocks.empty() && blocks.rbegin()->second.header.ends_frame();
    const std::uint64_t size = (count - 1) * kBlockSize + blocks.rbegin()->second.header.size;
    warn("the index at byte " + std::to_string(trailer.start) + " does not match the blocks");
    if (is_whole) return;
    close_frame(size, false);
    frame_ = std::move(later);
  }

  void close_frame(std::uint64_t size, bool size_is_known) {
    Remains frame = std::exchange(frame_, std::nullopt).value_or(Remains());
    Index& index = result_.index;
    const std::uint64_t start = index.size;
    index.frames.push_back({frame.opening, start});
    for (auto& [number, block] : frame.blocks) {
      if (block.header.size == 0 || number * kBlockSize + block.header.size > size) continue;
      block.frame = static_cast<std::uint32_t>(index.frames.size() - 1);
      block.restored_offset = start + number * kBlockSize;
      lose_up_to(block.restored_offset, true);
      index.blocks.push_back(block);
      index.size = block.restored_end();
    }
    lose_up_to(start + size, size_is_known);
  }

  void lose_up_to(std::uint64_t end, bool size_is_known) {
    const std::uint64_t start = std::exchange(result_.index.size, end);
    if (end > start || !size_is_known)
      result_.lost.push_back({start, end - start, size_is_known, {}});
  }

  // Passes over bytes that are of no use.
  void skip_to(std::uint64_t offset, Next next) {
    const std::uint64_t start = std::min(std::max(at_, bad_index_end_), offset);
    if (start < offset) {
      warn("bytes " + std::to_string(start) + " to " + std::to_string(offset - 1) +
           " are damaged or foreign");
    }
    if (next == Next::frame && frame_) {
      warn("the frame that reaches byte " + std::to_string(offset) + " has no end");
      end_frame_blindly(offset);
    } else if (next == Next::frame && start < offset && may_have_been_a_frame(start, offset)) {
      lose_up_to(result_.index.size, false);
    }
    at_ = offset;
  }

  bool may_have_been_a_frame(std::uint64_t start, std::uint64_t end) {
    return end - start >= kSmallestFrame ||
           (end >= nonzero_end_ && opens_like_a_frame(probe_.bytes_at(start, end - start)));
  }

  void warn_of_opening(std::uint64_t end) {
    warn("the start of the frame before byte " + std::to_string(end) + " is damaged or missing");
  }

  void warn(std::string text) { result_.index.warnings.push_back(std::move(text)); }

  static constexpr std::uint64_t kMaxSlack = 1 << 16;
  static constexpr std::uint64_t kLikelyRatio = 32;

  const ReadAt& read_at_;
  const std::uint64_t size_;
  const std::uint64_t nonzero_end_;
  Probe probe_;
  const std::optional<Trailer> last_trailer_;
  std::map<std::uint64_t, std::uint64_t> indexed_numbers_;  // by offset, from that trailer

  std::uint64_t at_ = 0;  // just past what was last understood
  std::optional<Remains> frame_;
  std::uint64_t bad_index_end_ = 0;
  // The latest record. Until there is one, a stand-in that takes any single file for the base.
  std::shared_ptr<const BaseRecord> record_ = std::make_shared<const BaseRecord>(
      BaseRecord{"(its name is lost)", {{std::numeric_limits<std::uint64_t>::max(), 0, ""}}});
  Salvage result_;
};

}  // namespace

Salvage salvage(const ReadAt& read_at, std::uint64_t compressed_size) {
  return Salvager(read_at, compressed_size).run();
}

}  // namespace voraz::frame
