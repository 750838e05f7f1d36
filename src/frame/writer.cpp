#include "frame/writer.hpp"

#include <algorithm>

#include "frame/checksum.hpp"

namespace voraz::frame {

std::size_t Writer::overhead(std::size_t size, const BaseChoice* base) {
  const std::size_t blocks = size / kBlockSize + 1;
  const std::size_t plain =
      kOpeningSize + blocks * (BlockHeader::kSize + kIndexEntrySize) + kTrailerSize;
  if (base == nullptr) return plain;
  return plain + blocks * kStoredChecksumSize +
         BaseRecord::bound(std::min(base->files->files.size(), BaseMatcher::kMaxFiles));
}

void Writer::start(const Settings& settings) {
  opening_ = {settings.version, nullptr};
  effort_ = settings.effort;
  size_ = 0;
  base_ = nullptr;
  layout::Matcher match;
  if (settings.base != nullptr) {
    base_ = settings.base->files;
    BaseMatcher& matcher = matcher_ && matcher_->restart(*settings.base)
                               ? *matcher_
                               : matcher_.emplace(*settings.base);
    match = [&matcher](const Contents* contents) { return matcher.match(contents); };
  } else {
    matcher_.reset();
  }
  survey_.reset(settings.hints, std::move(match));
}

Bytes Writer::survey(Job& job) {
  survey_.next(job.plain, job.known);
  job.block.number = size_ / kBlockSize;
  size_ += job.plain.size();
  const Bytes before = job.block.number == 0 ? open() : Bytes();
  job.block.frame = opening_;
  return before;
}

Bytes Writer::open() {
  framing_.assign(kMagic.begin(), kMagic.end());
  framing_.push_back(static_cast<Byte>(opening_.version));
  if (matcher_ && size_ > 0) {
    opening_.base = matcher_->seal(survey_.wants_header());
    if (opening_.base) opening_.base->append_to(framing_);
  }
  return framing_;
}

void Writer::encode(Job& job, Coder& coder, Byte* output) const {
  job.block.header = coder.encode(job, effort_, base_, output);
  job.stored = {output, job.block.header.stored_size()};
}

void Writer::commit(const Job& job) {
  if (job.block.number == 0) framing_.clear();
  if (job.block.header.size > 0) append(job.block.header.index_entry(), kIndexEntrySize);
}

Bytes Writer::ending() {
  append(size_, sizeof size_);
  append(Checksum().add(framing_).value(), sizeof(std::uint32_t));
  return framing_;
}

void Writer::reserve(std::uint64_t size) {
  survey_.reserve();
  framing_.reserve(indexed_blocks(size) * kIndexEntrySize + kTrailerSize);
}

void Writer::append(std::uint64_t value, std::size_t size) {
  Byte bytes[sizeof value];
  store(bytes, value);
  framing_.insert(framing_.end(), bytes, bytes + size);
}

}  // namespace voraz::frame
