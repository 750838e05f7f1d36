#include "frame/writer.hpp"

#include "frame/block.hpp"
#include "frame/checksum.hpp"
#include "frame/errors.hpp"
#include "frame/pipeline.hpp"
#include "gzip/writer.hpp"

namespace voraz::frame {

namespace {

// The most that a block of input can need, scratch space included.
std::size_t room_for(std::size_t size, Format format) {
  static_assert(kBlockSize <= gzip::kMaxChunkSize);
  return format == Format::vrz ? BlockHeader::kSize + size : gzip::chunk_room(size);
}

}  // namespace

Writer::Writer(const Sink& sink, const CompressOptions& options)
    : Writer(std::span<Byte>(), options) {
  sink_ = &sink;
}

Writer::Writer(std::span<Byte> output, const CompressOptions& options)
    : memory_(output), options_(options), survey_({.element = options.element}) {
  options_.threads = thread_count(options.threads);
  kernels::active();  // a bad VORAZ_ISA fails before anything is written
}

void Writer::write(Bytes blocks) {
  if (!blocks.empty()) write_blocks(blocks, false);
}

Totals Writer::finish(Bytes rest) {
  write_blocks(rest, true);
  return close();
}

Totals Writer::finish(const Source& source) {
  run([&](Job& job) {
    job.input = job.input_buffer.fill(source, kBlockSize);
    return job.input.size() == kBlockSize;
  });
  return close();
}

void Writer::write_blocks(Bytes data, bool ends_input) {
  run([&](Job& job) {
    job.input = data.first(std::min(data.size(), kBlockSize));
    data = data.subspan(job.input.size());
    if (options_.threads == 1) job.next_input = data.first(std::min(data.size(), kBlockSize));
    return ends_input ? job.input.size() == kBlockSize : !data.empty();
  });
}

template <class Fetch>
void Writer::run(Fetch fetch) {
  if (totals_.written == 0)
    emit(options_.format == Format::vrz ? Bytes(kOpening) : Bytes(gzip::kHeader));
  const auto read = [&](Job& job) {
    const bool more = fetch(job);
    job.number = totals_.read / kBlockSize;
    totals_.read += job.input.size();
    if (options_.format == Format::vrz) survey_.next(job.input, job.known);
    return more ? Read::job : Read::last_job;
  };
  run_pipeline<Job>(
      options_.threads, read, [&](Job& job, entropy::Context& context) { encode(job, context); },
      [&](const Job& job) { commit(job); });
}

void Writer::encode(Job& job, entropy::Context& context) {
  const std::size_t room = room_for(job.input.size(), options_.format);
  const bool in_place = options_.threads == 1 && memory_.size() >= room;
  Byte* const output = in_place ? memory_.data() : job.output_buffer.sized(room).data();
  std::size_t size = 0;
  if (options_.format == Format::vrz) {
    size = BlockHeader::kSize +
           encode_block(job.input, job.number, job.known, context, output, job.next_input)
               .payload_size;
  } else {
    job.gzip_crc = gzip::crc32(job.input);
    size = gzip::encode_chunk(job.input, output);
  }
  job.output = {output, size};
}

void Writer::commit(const Job& job) {
  if (options_.format == Format::gzip) {
    gzip_crc_ = gzip::crc32_combine(gzip_crc_, job.gzip_crc, job.input.size());
  } else if (!job.input.empty()) {
    index_.push_back(BlockHeader::read(job.output.data()).index_entry());
  }
  emit(job.output);
}

void Writer::emit(Bytes bytes) {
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

Totals Writer::close() {
  if (options_.format == Format::gzip) {
    emit(gzip::ending(gzip_crc_, totals_.read));
    return totals_;
  }
  const Bytes index = as_octets(std::as_bytes(std::span(index_)));
  Byte trailer[kTrailerSize];
  store(trailer, totals_.read);
  store(trailer + 8, Checksum().add(index).add(totals_.read).value());
  emit(index);
  emit(trailer);
  return totals_;
}

}  // namespace voraz::frame
