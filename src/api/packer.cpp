#include "api/packer.hpp"

#include <algorithm>
#include <cstring>
#include <new>
#include <string>
#include <utility>

#include "api/base.hpp"
#include "gzip/writer.hpp"

namespace voraz::api {
namespace {

using frame::kBlockSize;

static_assert(kBlockSize <= gzip::kMaxChunkSize);

// Its index takes 16 MiB of address space, which costs no memory until it is written.
constexpr std::uint64_t kReservedFrameSize = std::uint64_t{1} << 40;

entropy::Effort effort_of(int level) {
  return level <= 3   ? entropy::Effort::fast
         : level <= 6 ? entropy::Effort::normal
                      : entropy::Effort::best;
}

}  // namespace

Crew::Crew(unsigned threads)
    : frame::Crew(threads, std::max(frame::kMaxStoredBlock, gzip::chunk_room(kBlockSize))) {}

void check(const CompressOptions& options) {
  if (options.level < kFastestLevel || options.level > kBestLevel) {
    throw Error(ErrorKind::invalid_argument,
                "the level must be from 1 to 9, not " + std::to_string(options.level));
  }
  if (options.base != nullptr && options.format != Format::vrz) {
    throw Error(ErrorKind::invalid_argument,
                std::string("a base needs the format vrz, and cannot be used with ") +
                    (options.format == Format::gzip ? "gzip" : "vrz1"));
  }
}

void Packer::start(const CompressOptions& options, const Sink& sink) {
  start(options, std::span<Byte>());
  sink_ = &sink;
}

void Packer::start(const CompressOptions& options, std::span<Byte> output) {
  usable_ = false;
  check(options);
  sink_ = nullptr;
  memory_ = output;
  is_gzip_ = options.format == Format::gzip;
  gzip_crc_ = 0;
  totals_ = {};
  held_ = 0;
  if (!is_gzip_) {
    frame_.start({options.format == Format::vrz1 ? 1 : entropy::kLatestVersion,
                  effort_of(options.level),
                  {options.element, options.shape, options.fields},
                  choice_of(options.base)});
  }
  usable_ = true;
}

void Packer::write(Bytes data) {
  begin_call();
  if (held_ > 0) {
    const std::size_t taken = std::min(data.size(), batch_size() - held_);
    hold(data.first(taken));
    data = data.subspan(taken);
    if (held_ == batch_size()) write_blocks(batch_.sized(std::exchange(held_, 0)), false);
  }
  const std::size_t whole = data.size() < batch_size() ? 0 : data.size() / kBlockSize * kBlockSize;
  if (whole > 0) write_blocks(data.first(whole), false);
  hold(data.subspan(whole));
  usable_ = true;
}

Totals Packer::finish(Bytes rest) {
  if (held_ > 0) {
    write(rest);
    rest = batch_.sized(held_);
  }
  begin_call();
  write_blocks(rest, true);
  return close();
}

Totals Packer::finish(const Source& source) {
  begin_call();
  run([&](Job& job) {
    job.plain = job.plain_buffer.fill(source, kBlockSize);
    return job.plain.size() == kBlockSize;
  });
  return close();
}

void Packer::reserve() {
  batch_.sized(batch_size());
  frame_.reserve(kReservedFrameSize);
}

// After a failure part of the data is missing, so the frame must never be completed.
void Packer::begin_call() {
  if (!std::exchange(usable_, false)) {
    throw Error(ErrorKind::invalid_argument, "the compressor has already finished or failed");
  }
}

// Enough blocks at a time to repay calling on the threads.
std::size_t Packer::batch_size() const {
  return kBlockSize * (crew_.threads() == 1 ? 1 : 4 * crew_.threads());
}

void Packer::hold(Bytes data) {
  if (data.empty()) return;
  std::memcpy(&batch_.sized(batch_size())[held_], data.data(), data.size());
  held_ += data.size();
}

void Packer::write_blocks(Bytes data, bool ends_input) {
  run([&](Job& job) {
    job.plain = data.first(std::min(data.size(), kBlockSize));
    data = data.subspan(job.plain.size());
    return ends_input ? job.plain.size() == kBlockSize : !data.empty();
  });
}

template <class Fetch>
void Packer::run(Fetch fetch) {
  const auto read = [&](Job& job) {
    const bool more = fetch(job);
    // Only the first block has anything before it, and no other is in flight yet.
    emit(!is_gzip_ ? frame_.survey(job) : totals_.read == 0 ? Bytes(gzip::kHeader) : Bytes());
    totals_.read += job.plain.size();
    return more ? Read::job : Read::last_job;
  };
  crew_.run(
      read, [&](Job& job, frame::Coder& coder) { encode(job, coder); },
      [&](const Job& job) { commit(job); });
}

void Packer::encode(Job& job, frame::Coder& coder) const {
  const std::size_t size = job.plain.size();
  const std::size_t room = is_gzip_ ? gzip::chunk_room(size) : frame_.room_for(size);
  const bool in_place = crew_.threads() == 1 && memory_.size() >= room;
  Byte* const output = in_place ? memory_.data() : job.stored_buffer.sized(room).data();
  if (is_gzip_) {
    job.plain_checksum = gzip::crc32(job.plain);
    entropy::Scratch& scratch = coder.scratch();
    scratch.reserve(sizeof(kernels::PairTable));
    const entropy::Scratch::Scope scope(scratch);
    auto* const pairs = new (scratch.take(sizeof(kernels::PairTable))) kernels::PairTable;
    job.stored = {output, gzip::encode_chunk(job.plain, output, kernels::active(), pairs)};
  } else {
    frame_.encode(job, coder, output);
  }
}

void Packer::commit(const Job& job) {
  if (is_gzip_) {
    gzip_crc_ = gzip::crc32_combine(gzip_crc_, job.plain_checksum, job.plain.size());
  } else {
    frame_.commit(job);
  }
  emit(job.stored);
}

void Packer::emit(Bytes bytes) {
  if (bytes.empty()) return;
  if (sink_ != nullptr) {
    (*sink_)(std::as_bytes(bytes));
  } else {
    if (bytes.size() > memory_.size()) fail_output_too_small(totals_.written + memory_.size());
    if (bytes.data() != memory_.data()) std::memcpy(memory_.data(), bytes.data(), bytes.size());
    memory_ = memory_.subspan(bytes.size());
  }
  totals_.written += bytes.size();
}

Totals Packer::close() {
  if (is_gzip_) {
    emit(gzip::ending(gzip_crc_, totals_.read));
  } else {
    emit(frame_.ending());
  }
  return totals_;
}

}  // namespace voraz::api
