#include "frame/base_reader.hpp"

#include <algorithm>
#include <cstring>
#include <string>

namespace voraz::frame {

const Byte* BaseFileReader::fetch(const BaseFile& file, std::uint64_t offset, std::size_t size,
                                  Byte* room) {
  if (size == 0) return room;
  if (file_ != &file) {
    file_ = nullptr;
    const std::optional<Index>& index = file.form().index;
    index_ = index ? &*index : nullptr;
  }
  try {
    if (file_ == nullptr) read_at_ = file.open();
    file_ = &file;
    if (index_ == nullptr) {
      if (file.path.empty()) return &file.memory[offset];
      read_at_(offset, std::as_writable_bytes(std::span(room, size)));
      return room;
    }
    auto block = index_->find(offset);
    for (std::size_t filled = 0; filled < size; ++block) {
      const std::uint64_t from = offset + filled;
      const Byte* const bytes = decoded(*index_, *block) + (from - block->restored_offset);
      const std::size_t count =
          std::min<std::uint64_t>(size - filled, block->restored_end() - from);
      if (count == size) return bytes;
      std::memcpy(room + filled, bytes, count);
      filled += count;
    }
    return room;
  } catch (const Error& error) {
    fail_unusable_base(file, error);
  }
}

const Byte* BaseFileReader::decoded(const Index& index, const IndexedBlock& block) {
  const auto found = std::find_if(recent_.begin(), recent_.end() - 1,
                                  [&](const Decoded& recent) { return recent.block == &block; });
  std::rotate(recent_.begin(), found, found + 1);
  Decoded& latest = recent_.front();
  Byte* const bytes = latest.buffer.sized(kBlockSize).data();
  if (latest.block != &block) {
    latest.block = nullptr;
    stored_.sized(kMaxStoredBlock);
    const Block stored = index.load(block, read_at_, stored_);
    require_intact(stored, decode_block(stored, context_, bytes));
    latest.block = &block;
  }
  return bytes;
}

void BaseReader::bind(const std::shared_ptr<const BaseRecord>& record,
                      const std::shared_ptr<const BaseFiles>& given) {
  last_file_.reset();
  if (record == record_ && given == given_) return;
  if (given != given_) reader_.reset();
  found_.assign(record->files.size(), nullptr);
  record_ = record;
  given_ = given;
}

const Byte* BaseReader::fetch(entropy::BasePlace place, std::size_t size, Byte* room) {
  const auto lies_within = [&](std::uint64_t end) {
    return place.offset <= end && size <= end - place.offset;
  };
  if (place.file >= found_.size()) return nullptr;
  const BaseRecord::File& recorded = record_->files[place.file];
  if (!lies_within(recorded.size)) return nullptr;
  last_file_ = place.file;
  if (!given_) fail("and none was given");

  const BaseFile*& file = found_[place.file];
  if (file == nullptr) file = given_->find(*record_, recorded);
  if (file == nullptr || !lies_within(file->form().size)) fail_wrong_base();
  if (!reader_) reader_.emplace();
  return reader_->fetch(*file, place.offset, size, room);
}

void BaseReader::fail_wrong_base() const {
  const std::uint32_t number = last_file_.value_or(0);
  const BaseRecord::File& recorded = record_->files[number];
  const BaseFile* const file = found_[number];
  const std::string subject = recorded.name.empty() ? "it" : "its file '" + recorded.name + "'";
  std::string difference = subject + " has other contents";
  if (file == nullptr) {
    difference = recorded.name.empty() ? "none of its files is that base" : subject + " is missing";
  } else if (file->form().size != recorded.size) {
    difference = subject + " has " + std::to_string(file->form().size) + " bytes instead of " +
                 std::to_string(recorded.size);
  }
  fail("and '" + given_->name + "' is the wrong base: " + difference);
}

void BaseReader::fail(const std::string& fault) const {
  throw Error(ErrorKind::wrong_base,
              "the data was compressed against the base '" + record_->name + "', " + fault);
}

void fail_unusable_base(const BaseFile& file, const Error& cause) {
  throw Error(cause.kind() == ErrorKind::io ? ErrorKind::io : ErrorKind::wrong_base,
              "cannot use " + (file.path.empty() ? "the buffer" : file.path.string()) +
                  " as a base: " + cause.what());
}

}  // namespace voraz::frame
