#include "voraz/compress.hpp"

#include <algorithm>
#include <utility>

#include "frame/writer.hpp"
#include "gzip/writer.hpp"
#include "system/threads.hpp"

namespace voraz {

using frame::kBlockSize;

std::string_view version() noexcept { return VORAZ_VERSION; }

std::string_view instruction_set() { return kernels::active().name; }

std::size_t compress_bound(std::size_t size, Format format) noexcept {
  const std::size_t ends = format == Format::vrz ? frame::kOpening.size() + frame::kTrailerSize
                                                 : gzip::kHeader.size() + gzip::kEndingSize;
  const std::size_t per_block = format == Format::vrz
                                    ? frame::BlockHeader::kSize + frame::kIndexEntrySize
                                    : gzip::chunk_overhead(kBlockSize);
  const std::size_t overhead = ends + (size / kBlockSize + 1) * per_block;
  return size + std::min(overhead, std::numeric_limits<std::size_t>::max() - size);
}

std::size_t compress(std::span<const std::byte> input, std::span<std::byte> output,
                     const CompressOptions& options) {
  return frame::Writer(frame::as_writable_octets(output), options)
      .finish(frame::as_octets(input))
      .written;
}

std::vector<std::byte> compress(std::span<const std::byte> input, const CompressOptions& options) {
  std::vector<std::byte> output;
  // Reserved pages cost nothing until they are written, and are not cleared twice.
  output.reserve(compress_bound(input.size(), options.format));
  const Sink append = [&](std::span<const std::byte> bytes) {
    output.insert(output.end(), bytes.begin(), bytes.end());
  };
  frame::Writer(append, options).finish(frame::as_octets(input));
  return output;
}

Totals compress_stream(const Source& source, const Sink& sink, const CompressOptions& options) {
  return frame::Writer(sink, options).finish(source);
}

class Compressor::State {
 public:
  State(Sink sink, const CompressOptions& options)
      : sink_(std::move(sink)), writer_(sink_, options) {
    // Enough blocks at a time to repay starting the threads.
    const unsigned threads = thread_count(options.threads);
    batch_size_ = kBlockSize * (threads == 1 ? 1 : 4 * threads);
  }

  void write(frame::Bytes data) {
    begin_call();
    if (!pending_.empty()) {
      const std::size_t taken = std::min(data.size(), batch_size_ - pending_.size());
      hold(data.first(taken));
      data = data.subspan(taken);
      if (pending_.size() == batch_size_) {
        writer_.write(pending_);
        pending_.clear();
      }
    }
    const std::size_t whole = data.size() < batch_size_ ? 0 : data.size() / kBlockSize * kBlockSize;
    writer_.write(data.first(whole));
    hold(data.subspan(whole));
    usable_ = true;
  }

  Totals finish() {
    begin_call();
    return writer_.finish(pending_);
  }

 private:
  // After a failure part of the data is missing, so the frame must never be completed.
  void begin_call() {
    if (!std::exchange(usable_, false)) {
      throw Error(ErrorKind::invalid_argument, "the compressor has already finished or failed");
    }
  }

  void hold(frame::Bytes data) { pending_.insert(pending_.end(), data.begin(), data.end()); }

  Sink sink_;
  frame::Writer writer_;
  std::size_t batch_size_;
  std::vector<Byte> pending_;
  bool usable_ = true;
};

Compressor::Compressor(Sink sink, const CompressOptions& options)
    : state_(std::make_unique<State>(std::move(sink), options)) {}
Compressor::Compressor(Compressor&&) noexcept = default;
Compressor& Compressor::operator=(Compressor&&) noexcept = default;
Compressor::~Compressor() = default;

void Compressor::write(std::span<const std::byte> data) { state_->write(frame::as_octets(data)); }

Totals Compressor::finish() { return state_->finish(); }

}  // namespace voraz
