#include "frame/index.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "frame/checksum.hpp"
#include "frame/errors.hpp"
#include "frame/parser.hpp"

namespace voraz::frame {
namespace {

template <std::size_t kSize>
std::array<Byte, kSize> read_array(const ReadAt& read_at, std::uint64_t offset) {
  std::array<Byte, kSize> bytes;
  read_at(offset, std::as_writable_bytes(std::span(bytes)));
  return bytes;
}

BlockHeader read_header(const ReadAt& read_at, std::uint64_t offset) {
  return BlockHeader::read(read_array<BlockHeader::kSize>(read_at, offset).data());
}

// Reads backwards from `offset`, where the first block starts, and moves it to the frame's start.
std::optional<Opening> read_opening(const ReadAt& read_at, std::uint64_t& offset) {
  if (offset < kOpeningSize) return std::nullopt;
  Opening opening;
  auto bytes = read_array<kOpeningSize>(read_at, offset - kOpeningSize);
  if (!opens_like_a_frame(bytes)) {
    const auto body_size = load<std::uint32_t>(&bytes[kOpeningSize - BaseRecord::kClosingSize]);
    const std::uint64_t rest_size = std::uint64_t{body_size} + BaseRecord::kClosingSize;
    if (offset < kOpeningSize + BlockHeader::kSize + rest_size) return std::nullopt;
    offset -= BlockHeader::kSize + rest_size;
    const BlockHeader header = read_header(read_at, offset);
    if (header.payload_size != body_size) return std::nullopt;
    Buffer buffer;
    std::optional<BaseRecord> record =
        BaseRecord::read(header, buffer.fill(read_at, offset + BlockHeader::kSize, rest_size));
    if (!record) return std::nullopt;
    opening.base = std::make_shared<const BaseRecord>(*std::move(record));
    bytes = read_array<kOpeningSize>(read_at, offset - kOpeningSize);
  }
  offset -= kOpeningSize;
  opening.version = bytes.back();
  const bool is_valid = opens_like_a_frame(bytes) && is_known_version(opening.version) &&
                        (opening.version > 1 || !opening.base);
  return is_valid ? std::optional(opening) : std::nullopt;
}

// A frame's last block places all later frames, and if it is empty no read will ever check it.
bool confirms_last_block(const ReadAt& read_at, const Trailer& trailer, const Opening& opening) {
  const BlockHeader indexed = trailer.header(trailer.last_number());
  const std::uint64_t offset = trailer.start - indexed.stored_size();
  const BlockHeader found = read_header(read_at, offset);
  if (found.size != indexed.size || found.payload_size != indexed.payload_size) return false;
  entropy::Context context;
  return found.size > 0 || decode_block({found, {}, trailer.last_number(), offset, opening},
                                        context, nullptr) == Verdict::intact;
}

// Appends a frame and its blocks, last first, and returns where it starts. For now, the frame's
// restored_offset is its size.
std::optional<std::uint64_t> read_frame(const ReadAt& read_at, const Trailer& trailer,
                                        Index& index) {
  const std::size_t first_block = index.blocks.size();
  const auto frame = static_cast<std::uint32_t>(index.frames.size());
  std::uint64_t offset = trailer.start;
  for (std::uint64_t number = trailer.last_number() + 1; number-- > 0;) {
    const BlockHeader header = trailer.header(number);
    if (offset < header.stored_size()) return std::nullopt;
    offset -= header.stored_size();
    if (header.size > 0) index.blocks.push_back({header, frame, number, offset});
  }
  const std::optional<Opening> opening = read_opening(read_at, offset);
  if (!opening || !confirms_last_block(read_at, trailer, *opening)) return std::nullopt;
  for (const IndexedBlock& block : std::span(index.blocks).subspan(first_block)) {
    if (!block.header.is_possible(opening->base != nullptr)) return std::nullopt;
  }
  index.frames.push_back({*opening, trailer.size});
  return offset;
}

std::optional<Index> read_backwards(const ReadAt& read_at, std::uint64_t compressed_size) {
  std::optional<Trailer> trailer = read_last_trailer(read_at, compressed_size);
  if (!trailer) return std::nullopt;
  Index index;
  index.padding = compressed_size - trailer->end;
  while (true) {
    const auto start = trailer ? read_frame(read_at, *trailer, index) : std::nullopt;
    if (!start) return std::nullopt;
    if (*start == 0) break;
    trailer = read_trailer(read_at, *start);
  }
  std::reverse(index.frames.begin(), index.frames.end());
  std::reverse(index.blocks.begin(), index.blocks.end());
  for (IndexedFrame& frame : index.frames) {
    index.size += std::exchange(frame.restored_offset, index.size);
  }
  for (IndexedBlock& block : index.blocks) {
    block.frame = static_cast<std::uint32_t>(index.frames.size() - 1 - block.frame);
    block.restored_offset = index.frames[block.frame].restored_offset + block.number * kBlockSize;
  }
  return index;
}

// From the end, a cut, junk and a flipped bit all look alike. Reading forwards tells them apart,
// and throws unless only indexes are at fault.
Index walk_blocks(const ReadAt& read_at, std::uint64_t compressed_size) {
  Index index;
  Parser parser;
  parser.start({read_at, compressed_size}, std::numeric_limits<std::uint64_t>::max(),
               &index.warnings);
  entropy::Context context;
  Buffer buffer;
  Buffer output;
  for (Block block; parser.next_header(block, buffer);) {
    if (block.number == 0) index.frames.push_back({block.frame, index.size});
    if (block.header.ends_frame()) {
      // Its checksum covers its number and size, and so vouches for the size of the frame.
      parser.read_payload(block, buffer);
      const auto number = number_of(block, context, output.sized(block.header.size).data());
      if (number != block.number) {
        require_intact(block, number ? Verdict::bad_checksum : Verdict::undecodable);
      }
    } else {
      parser.skip_payload(block);
    }
    if (block.header.size == 0) continue;
    index.blocks.push_back({block.header, static_cast<std::uint32_t>(index.frames.size() - 1),
                            block.number, block.offset, index.size});
    index.size += block.header.size;
  }
  index.padding = parser.padding();
  return index;
}

}  // namespace

std::vector<IndexedBlock>::const_iterator Index::find(std::uint64_t offset) const {
  return std::partition_point(blocks.begin(), blocks.end(), [&](const IndexedBlock& block) {
    return block.restored_end() <= offset;
  });
}

Block Index::load(const IndexedBlock& indexed, const ReadAt& read_at, Buffer& buffer) const {
  const Bytes bytes = buffer.fill(read_at, indexed.offset, indexed.header.stored_size());
  if (BlockHeader::read(bytes.data()) != indexed.header) {
    fail_damaged("the block", indexed.offset, "does not match the index");
  }
  return {indexed.header, bytes.subspan(BlockHeader::kSize), indexed.number, indexed.offset,
          frames[indexed.frame].opening};
}

std::vector<std::uint64_t> Index::frame_starts() const {
  std::vector<std::uint64_t> starts;
  starts.reserve(frames.size());
  for (const IndexedFrame& frame : frames) starts.push_back(frame.restored_offset);
  return starts;
}

Index read_index(const ReadAt& read_at, std::uint64_t compressed_size) {
  Buffer buffer;
  check_opening(Input(read_at, compressed_size).take(kOpeningSize, buffer), 0);
  std::optional<Index> index = read_backwards(read_at, compressed_size);
  return index ? *std::move(index) : walk_blocks(read_at, compressed_size);
}

BlockHeader Trailer::header(std::uint64_t number) const {
  const std::uint64_t entry = number < entries.size() ? entries[number] : 0;
  return {static_cast<std::uint32_t>(number == last_number() ? size % kBlockSize : kBlockSize),
          static_cast<std::uint32_t>(entry), static_cast<std::uint32_t>(entry >> 32)};
}

std::optional<Trailer> read_trailer(const ReadAt& read_at, std::uint64_t end) {
  if (end < kTrailerSize) return std::nullopt;
  const std::uint64_t index_end = end - kTrailerSize;
  const auto bytes = read_array<kTrailerSize>(read_at, index_end);
  const auto size = load<std::uint64_t>(bytes.data());
  const std::uint64_t count = indexed_blocks(size);
  if (count > index_end / kIndexEntrySize) return std::nullopt;

  // The entries are summed before they are kept, so that a wild count takes no memory.
  const std::uint64_t start = index_end - count * kIndexEntrySize;
  Checksum checksum;
  Buffer buffer;
  for (std::uint64_t at = start; at < index_end; at += kBlockSize) {
    checksum.add(buffer.fill(read_at, at, std::min<std::uint64_t>(index_end - at, kBlockSize)));
  }
  if (checksum.add(size).value() != load<std::uint32_t>(&bytes[8])) return std::nullopt;
  Trailer trailer = {start, end, size, std::vector<std::uint64_t>(count)};
  if (count > 0) read_at(start, std::as_writable_bytes(std::span(trailer.entries)));
  return trailer;
}

std::optional<Trailer> read_last_trailer(const ReadAt& read_at, std::uint64_t compressed_size) {
  if (std::optional<Trailer> trailer = read_trailer(read_at, compressed_size)) return trailer;
  // The trailer may itself end in zeros.
  const std::uint64_t earliest = end_of_nonzero(read_at, compressed_size);
  for (std::uint64_t end = earliest; end < std::min(earliest + kTrailerSize, compressed_size);
       ++end) {
    if (std::optional<Trailer> trailer = read_trailer(read_at, end)) return trailer;
  }
  return std::nullopt;
}

std::uint64_t end_of_nonzero(const ReadAt& read_at, std::uint64_t compressed_size) {
  constexpr std::uint64_t kStep = std::uint64_t{64} << 10;
  Buffer buffer;
  for (std::uint64_t start = compressed_size; start > 0;) {
    std::size_t size = std::min(start, kStep);
    start -= size;
    const Bytes bytes = buffer.fill(read_at, start, size);
    if (is_all_zero(bytes)) continue;
    while (bytes[size - 1] == 0) --size;
    return start + size;
  }
  return 0;
}

}  // namespace voraz::frame
