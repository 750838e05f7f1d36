#include "api/unpacker.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "api/base.hpp"
#include "frame/errors.hpp"

namespace voraz::api {
namespace {

using frame::Job;

// Headers that claim more growth than this are believed only after the data has been decoded.
constexpr std::uint64_t kCredibleRatio = 32;

}  // namespace

void Unpacker::start(const DecompressOptions& options, Bytes input) {
  max_size_ = options.max_size;
  base_ = files_of(options.base);
  memory_ = input;
  source_ = nullptr;
  container_.reset();
  ready_ = {};
  failure_ = nullptr;
}

void Unpacker::start(const DecompressOptions& options, const Source& source) {
  start(options, Bytes());
  source_ = &source;
}

Container Unpacker::open() {
  unread_ = memory_;
  source_ended_ = true;
  if (source_ != nullptr) {
    unread_ = frame::fill(*source_, signature_);
    source_ended_ = unread_.size() < signature_.size();
  }
  container_ = identify(unread_);
  if (container_ == Container::gzip) {
    inflater().restart();
    inflated_ = 0;
  } else {
    parser_.start(source_ != nullptr ? frame::Input(input_) : frame::Input(memory_), max_size_);
  }
  return *container_;
}

std::size_t Unpacker::read_input(std::span<std::byte> buffer) {
  if (!unread_.empty()) return frame::take_into(unread_, buffer);
  // A terminal would wait for more after its end of input.
  if (source_ended_) return 0;
  const std::size_t size = (*source_)(buffer);
  source_ended_ = size == 0;
  return size;
}

gzip::Reader& Unpacker::inflater() { return inflater_ ? *inflater_ : inflater_.emplace(input_); }

// Empty at the end.
Bytes Unpacker::inflate() {
  // What fits under the limit is delivered, and one byte more shows that it is exceeded.
  const std::uint64_t allowed = max_size_ - inflated_;
  const std::span<Byte> room = crew_.job().plain_buffer.sized(frame::kBlockSize / 2);
  const std::size_t size = inflater().read(
      std::as_writable_bytes(room.first(std::clamp<std::uint64_t>(allowed, 1, room.size()))));
  if (size > allowed) frame::fail_limit(max_size_);
  inflated_ += size;
  return room.first(size);
}

template <class Place, class Write>
Totals Unpacker::decode_frames(Place place, Write write) {
  const auto read = [&](Job& job) {
    if (!parser_.next(job.block, job.stored_buffer)) return Read::nothing;
    job.destination = place(job);
    // A lone block is not worth another thread.
    return parser_.is_at_last_index() ? Read::last_job : Read::job;
  };
  const auto decode = [&](Job& job, frame::Coder& coder) {
    coder.decode(job.block, base_, job.destination);
  };
  crew_.run(read, decode, write);
  // What is left is at most an index.
  parser_.next(crew_.job().block, crew_.job().stored_buffer);
  return parser_.totals();
}

Totals Unpacker::drain(const Sink& sink) {
  if (open() == Container::gzip) {
    for (Bytes bytes = inflate(); !bytes.empty(); bytes = inflate()) sink(std::as_bytes(bytes));
    return {inflater().consumed(), inflated_};
  }
  return decode_frames(
      [](Job& job) { return job.plain_buffer.sized(job.block.header.size).data(); },
      [&](const Job& job) {
        const Bytes restored(job.destination, job.block.header.size);
        if (!restored.empty()) sink(std::as_bytes(restored));
      });
}

std::size_t Unpacker::fill(std::span<Byte> output) {
  std::span<Byte> unfilled = output;
  const auto claim = [&](std::size_t size) {
    if (size > unfilled.size()) fail_output_too_small(output.size());
    return std::exchange(unfilled, unfilled.subspan(size)).data();
  };
  if (open() == Container::gzip) {
    for (Bytes bytes = inflate(); !bytes.empty(); bytes = inflate()) {
      std::memcpy(claim(bytes.size()), bytes.data(), bytes.size());
    }
    return inflated_;
  }
  const auto place = [&](Job& job) {
    // A damaged size must not be mistaken for a small buffer.
    const std::size_t size = job.block.header.size;
    if (size > unfilled.size()) {
      frame::Coder().decode(job.block, base_, job.plain_buffer.sized(size).data());
    }
    return claim(size);
  };
  return decode_frames(place, [](const Job&) {}).written;
}

std::size_t Unpacker::read_some(std::span<std::byte> buffer) {
  if (failure_) std::rethrow_exception(failure_);
  try {
    if (ready_.empty() && !buffer.empty()) {
      ready_ =
          (container_ ? *container_ : open()) == Container::gzip ? inflate() : decode_next_block();
    }
    return frame::take_into(ready_, buffer);
  } catch (...) {
    // Going on would pass over the bad block in silence.
    failure_ = std::current_exception();
    throw;
  }
}

// Empty at the end.
Bytes Unpacker::decode_next_block() {
  Job& job = crew_.job();
  while (parser_.next(job.block, job.stored_buffer)) {
    const std::span<Byte> output = job.plain_buffer.sized(job.block.header.size);
    crew_.worker().decode(job.block, base_, output.data());
    if (!output.empty()) return output;
  }
  return {};
}

std::optional<std::uint64_t> Unpacker::credible_size() {
  if (open() == Container::gzip) return std::nullopt;
  while (parser_.next(crew_.job().block, crew_.job().stored_buffer)) {
  }
  const std::uint64_t size = parser_.totals().written;
  // What an identical base leaves is tiny, but then the caller holds as much as is claimed.
  const std::uint64_t at_hand = memory_.size() + (base_ ? base_->stored_size() : 0);
  return size / kCredibleRatio <= at_hand ? std::optional(size) : std::nullopt;
}

std::uint64_t Unpacker::size() {
  const std::optional<std::uint64_t> claimed = credible_size();
  return claimed ? *claimed : drain([](std::span<const std::byte>) {}).written;
}

void Unpacker::reserve() { inflater(); }

}  // namespace voraz::api
