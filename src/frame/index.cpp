#include "frame/index.hpp"

#include <algorithm>
#include <optional>

#include "frame/checksum.hpp"
#include "frame/errors.hpp"
#include "frame/parser.hpp"

namespace voraz::frame {
namespace {

constexpr std::size_t kSmallestFrame = kOpening.size() + BlockHeader::kSize + kTrailerSize;

template <std::size_t kSize>
std::array<Byte, kSize> read_array(const ReadAt& read_at, std::uint64_t offset) {
  std::array<Byte, kSize> bytes;
  read_at(offset, std::as_writable_bytes(std::span(bytes)));
  return bytes;
}

// A frame's last block places all later frames, and if it is empty no read will ever check it.
bool confirms(const ReadAt& read_at, const BlockHeader& indexed, std::uint64_t number,
              std::uint64_t offset) {
  const BlockHeader found =
      BlockHeader::read(read_array<BlockHeader::kSize>(read_at, offset).data());
  if (found.size != indexed.size || found.payload_size != indexed.payload_size) return false;
  if (found.size == 0) {
    entropy::Context context;
    decode_block({found, {}, number, offset}, context, nullptr);
  }
  return true;
}

// Appends the blocks of the frame that ends at `end`, last first, and returns where it starts.
std::optional<std::uint64_t> read_frame(const ReadAt& read_at, std::uint64_t end,
                                        std::vector<IndexedBlock>& blocks) {
  if (end < kSmallestFrame) return std::nullopt;
  const auto trailer = read_array<kTrailerSize>(read_at, end - kTrailerSize);
  const auto size = load<std::uint64_t>(trailer.data());
  const std::uint64_t count = indexed_blocks(size);
  if (count > end / (BlockHeader::kSize + kIndexEntrySize) - 1) return std::nullopt;

  // The entries are summed before they are kept, so that a wild count takes no memory.
  const std::uint64_t index_start = end - kTrailerSize - count * kIndexEntrySize;
  Checksum checksum;
  Buffer buffer;
  for (std::uint64_t at = index_start; at < end - kTrailerSize; at += kBlockSize) {
    const std::span<Byte> part =
        buffer.sized(std::min<std::uint64_t>(end - kTrailerSize - at, kBlockSize));
    read_at(at, std::as_writable_bytes(part));
    checksum.add(part);
  }
  if (checksum.add(size).value() != load<std::uint32_t>(&trailer[8])) return std::nullopt;
  std::vector<std::uint64_t> entries(count);
  read_at(index_start, std::as_writable_bytes(std::span(entries)));

  std::uint64_t offset = index_start;
  const std::uint64_t last = size / kBlockSize;
  for (std::uint64_t number = last + 1; number-- > 0;) {
    const std::uint64_t entry = number < count ? entries[number] : 0;
    const BlockHeader header = {
        static_cast<std::uint32_t>(number == last ? size % kBlockSize : kBlockSize),
        static_cast<std::uint32_t>(entry), static_cast<std::uint32_t>(entry >> 32)};
    const std::uint64_t length = BlockHeader::kSize + std::uint64_t{header.payload_size};
    if (header.payload_size > header.size || offset < length + kOpening.size()) return std::nullopt;
    offset -= length;
    if (number == last && !confirms(read_at, header, number, offset)) return std::nullopt;
    if (header.size > 0) blocks.push_back({header, number, offset, 0});
  }
  offset -= kOpening.size();
  return read_array<kOpening.size()>(read_at, offset) == kOpening ? std::optional(offset)
                                                                  : std::nullopt;
}

// From the end, a cut, junk and a flipped bit all look alike. Reading forwards tells them apart.
[[noreturn]] void explain_failure(const ReadAt& read_at, std::uint64_t compressed_size,
                                  std::uint64_t frame_end) {
  std::uint64_t offset = 0;
  const Source source = [&](std::span<std::byte> buffer) {
    buffer = buffer.first(std::min<std::uint64_t>(buffer.size(), compressed_size - offset));
    read_at(offset, buffer);
    offset += buffer.size();
    return buffer.size();
  };
  Parser parser(source, DecompressOptions().max_size);
  Block block;
  Buffer buffer;
  while (parser.next(block, buffer)) {
  }
  fail_damaged("the index that ends", frame_end, "does not match the blocks");
}

}  // namespace

Index read_index(const ReadAt& read_at, std::uint64_t compressed_size) {
  Buffer buffer;
  const std::span<Byte> opening =
      buffer.sized(std::min<std::uint64_t>(kOpening.size(), compressed_size));
  read_at(0, std::as_writable_bytes(opening));
  check_opening(opening, 0);

  Index index;
  for (std::uint64_t end = compressed_size; end > 0; ++index.frame_count) {
    const std::optional<std::uint64_t> start = read_frame(read_at, end, index.blocks);
    if (!start) explain_failure(read_at, compressed_size, end);
    end = *start;
  }
  std::reverse(index.blocks.begin(), index.blocks.end());
  for (IndexedBlock& block : index.blocks) {
    block.restored_offset = index.size;
    index.size += block.header.size;
  }
  return index;
}

}  // namespace voraz::frame
