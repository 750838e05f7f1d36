#include "frame/parser.hpp"

#include <algorithm>

#include "frame/errors.hpp"

namespace voraz::frame {

void Parser::start(Input input, std::uint64_t max_size, std::vector<std::string>* warnings) {
  input_ = input;
  max_size_ = max_size;
  warnings_ = warnings;
  restored_ = padding_ = 0;
  expect_ = Expect::frame;
}

bool Parser::next(Block& block, Buffer& buffer) {
  // Growing block by block would leave the outgrown memory behind.
  if (input_.is_stream()) buffer.sized(kMaxStoredBlock);
  if (!next_header(block, buffer)) return false;
  read_payload(block, buffer);
  return true;
}

bool Parser::next_header(Block& block, Buffer& buffer) {
  if (expect_ == Expect::index) end_frame(buffer);
  const bool is_first = expect_ == Expect::frame;
  if (expect_ == Expect::nothing || (is_first && !open_frame(buffer))) return false;

  BlockHeader header = read_header(buffer);
  if (is_first && frame_.version > 1 && header.size == BaseRecord::kMarker) {
    read_base_record(header, buffer);
    header = read_header(buffer);
  }
  block = {header, {}, frame_size_ / kBlockSize, input_.offset() - BlockHeader::kSize, frame_};
  if (!header.is_possible(frame_.base != nullptr)) {
    fail_damaged("the block", block.offset, "declares impossible sizes");
  }
  if (header.size > max_size_ - restored_) fail_limit(max_size_);

  if (header.size > 0) expected_index_.add(header.index_entry());
  frame_size_ += header.size;
  restored_ += header.size;
  expect_ = header.ends_frame() ? Expect::index : Expect::block;
  return true;
}

void Parser::read_payload(Block& block, Buffer& buffer) {
  block.payload = require(block.header.payload_size, buffer, "a whole block");
}

void Parser::skip_payload(const Block& block) {
  if (!input_.skip(block.header.payload_size)) fail_truncated("a whole block", input_.offset());
}

bool Parser::is_at_last_index() const {
  return expect_ == Expect::index &&
         input_.has_exactly(indexed_blocks(frame_size_) * kIndexEntrySize + kTrailerSize);
}

Bytes Parser::require(std::size_t size, Buffer& buffer, const char* part) {
  const Bytes taken = input_.take(size, buffer);
  if (taken.size() < size) fail_truncated(part, input_.offset());
  return taken;
}

BlockHeader Parser::read_header(Buffer& buffer) {
  return BlockHeader::read(require(BlockHeader::kSize, buffer, "a whole block header").data());
}

bool Parser::open_frame(Buffer& buffer) {
  const std::uint64_t start = input_.offset();
  const Bytes opening = input_.take(kOpeningSize, buffer);
  if (start > 0 && is_all_zero(opening)) {
    if (opening.size() == kOpeningSize) skip_padding(start, buffer);
    padding_ = input_.offset() - start;
    expect_ = Expect::nothing;
    return false;
  }
  frame_ = {check_opening(opening, start), nullptr};
  frame_size_ = 0;
  expected_index_ = {};
  return true;
}

void Parser::read_base_record(const BlockHeader& header, Buffer& buffer) {
  const std::uint64_t start = input_.offset() - BlockHeader::kSize;
  const Bytes rest =
      require(header.payload_size + BaseRecord::kClosingSize, buffer, "a whole base record");
  if (!std::ranges::equal(rest, last_record_bytes_) || !BaseRecord::is_intact(header, rest)) {
    std::optional<BaseRecord> record = BaseRecord::read(header, rest);
    if (!record) fail_damaged("the base record", start, "fails its checks");
    last_record_bytes_.clear();
    last_record_ = std::make_shared<const BaseRecord>(*std::move(record));
    last_record_bytes_.assign(rest.begin(), rest.end());
  }
  frame_.base = last_record_;
}

// tar and block devices pad with zeros. Zeros with more after them may once have been a frame.
void Parser::skip_padding(std::uint64_t start, Buffer& buffer) {
  for (std::size_t size = kBlockSize; size == kBlockSize;) {
    const Bytes bytes = input_.take(kBlockSize, buffer);
    if (!is_all_zero(bytes)) fail_damaged("junk", start, "follows the last frame");
    size = bytes.size();
  }
}

void Parser::end_frame(Buffer& buffer) {
  expect_ = Expect::frame;
  try {
    check_index(buffer);
  } catch (const Error& error) {
    const bool is_fault =
        error.kind() == ErrorKind::damaged || error.kind() == ErrorKind::truncated;
    if (warnings_ == nullptr || !is_fault) throw;
    warnings_->push_back(std::string(error.what()) + "; the blocks were found without it");
  }
}

void Parser::check_index(Buffer& buffer) {
  const std::uint64_t start = input_.offset();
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
}

}  // namespace voraz::frame
