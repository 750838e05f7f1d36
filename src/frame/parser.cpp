#include "frame/parser.hpp"

#include <algorithm>

#include "frame/errors.hpp"

namespace voraz::frame {

Bytes Parser::take(std::size_t size, Buffer& buffer) {
  const Bytes taken =
      source_ != nullptr
          ? buffer.fill(*source_, size)
          : data_.subspan(offset_, std::min<std::size_t>(size, data_.size() - offset_));
  offset_ += taken.size();
  return taken;
}

Bytes Parser::require(std::size_t size, Buffer& buffer, const char* part) {
  const Bytes taken = take(size, buffer);
  if (taken.size() < size) fail_truncated(part, offset_);
  return taken;
}

bool Parser::next(Block& block, Buffer& buffer) {
  // Growing block by block would leave the outgrown memory behind.
  if (source_ != nullptr) buffer.sized(kBlockSize);
  if (expect_ == Expect::index) check_index(buffer);
  if (expect_ != Expect::block) {
    const std::uint64_t start = offset_;
    const Bytes opening = take(kOpening.size(), buffer);
    if (opening.empty() && start > 0) return false;
    check_opening(opening, start);
    frame_size_ = 0;
    expected_index_ = {};
  }

  block.number = frame_size_ / kBlockSize;
  block.offset = offset_;
  block.header =
      BlockHeader::read(require(BlockHeader::kSize, buffer, "a whole block header").data());
  const BlockHeader& header = block.header;
  if (header.size > kBlockSize || header.payload_size > header.size) {
    fail_damaged("the block", block.offset, "declares impossible sizes");
  }
  if (header.size > max_size_ - restored_) fail_limit(max_size_);
  block.payload = require(header.payload_size, buffer, "a whole block");

  if (header.size > 0) expected_index_.add(header.index_entry());
  frame_size_ += header.size;
  restored_ += header.size;
  expect_ = header.size == kBlockSize ? Expect::block : Expect::index;
  return true;
}

void Parser::check_index(Buffer& buffer) {
  const std::uint64_t start = offset_;
  Checksum found;
  for (std::uint64_t left = indexed_blocks(frame_size_) * kIndexEntrySize; left > 0;) {
    const std::size_t size = std::min<std::uint64_t>(left, kBlockSize);
    found.add(require(size, buffer, "a whole index"));
    left -= size;
  }
  const Bytes trailer = require(kTrailerSize, buffer, "a whole index");
  if (found.value() != expected_index_.value() ||
      load<std::uint64_t>(trailer.data()) != frame_size_ ||
      load<std::uint32_t>(&trailer[8]) != found.add(frame_size_).value()) {
    fail_damaged("the index", start, "does not match the blocks");
  }
  expect_ = Expect::frame;
}

}  // namespace voraz::frame
