#include <algorithm>
#include <optional>
#include <utility>

#include "frame/errors.hpp"
#include "frame/parser.hpp"
#include "frame/pipeline.hpp"
#include "gzip/reader.hpp"
#include "voraz/compress.hpp"

namespace voraz {
namespace {

using frame::Buffer;
using frame::Bytes;
using frame::kBlockSize;
using frame::Read;

// Headers that claim more growth than this are believed only after the data has been decoded.
constexpr std::uint64_t kCredibleRatio = 32;

struct Job {
  frame::Block block;
  std::span<Byte> output;
  Buffer payload_buffer;
  Buffer output_buffer;
};

// Reads the first bytes of a source to learn its format, and then gives them back.
class Peeked {
 public:
  explicit Peeked(Source source) : source_(std::move(source)), ahead_(buffer_.fill(source_, 2)) {
    ended_ = ahead_.size() < 2;
    is_gzip_ = frame::is_gzip(ahead_);
  }
  Peeked(const Peeked&) = delete;
  Peeked& operator=(const Peeked&) = delete;

  [[nodiscard]] bool is_gzip() const { return is_gzip_; }
  [[nodiscard]] const Source& source() const { return replay_; }

 private:
  std::size_t read(std::span<std::byte> buffer) {
    if (ahead_.empty()) return ended_ ? 0 : source_(buffer);
    return frame::take_into(ahead_, buffer);
  }

  Source source_;
  Buffer buffer_;
  Bytes ahead_;
  bool ended_;
  bool is_gzip_;
  Source replay_ = [this](std::span<std::byte> buffer) { return read(buffer); };
};

// A gzip reader that keeps to the caller's limit.
class Inflater {
 public:
  Inflater(const Source& source, std::uint64_t max_size) : reader_(source), max_size_(max_size) {}

  // Empty at the end.
  Bytes next() {
    const std::span<Byte> room = buffer_.sized(kBlockSize / 2);
    const std::size_t size = reader_.read(std::as_writable_bytes(room));
    if (size > max_size_ - restored_) frame::fail_limit(max_size_);
    restored_ += size;
    return room.first(size);
  }

  Totals drain(const Sink& sink) {
    for (Bytes bytes = next(); !bytes.empty(); bytes = next()) sink(std::as_bytes(bytes));
    return {reader_.consumed(), restored_};
  }

 private:
  gzip::Reader reader_;
  std::uint64_t max_size_;
  std::uint64_t restored_ = 0;
  Buffer buffer_;
};

// `place` gives the memory for a job's output, and `write` receives it.
template <class Place, class Write>
Totals decode_frames(frame::Parser parser, unsigned threads, Place place, Write write) {
  const auto read = [&](Job& job) {
    if (!parser.next(job.block, job.payload_buffer)) return Read::nothing;
    job.output = place(job);
    return Read::job;
  };
  const auto decode = [](Job& job, entropy::Context& context) {
    frame::decode_block(job.block, context, job.output.data());
  };
  frame::run_pipeline<Job>(threads, read, decode, write);
  return parser.totals();
}

Totals decode_frames(const frame::Parser& parser, unsigned threads, const Sink& sink) {
  return decode_frames(
      parser, threads, [](Job& job) { return job.output_buffer.sized(job.block.header.size); },
      [&](const Job& job) {
        if (!job.output.empty()) sink(std::as_bytes(job.output));
      });
}

Totals restore(Bytes input, const Sink& sink, const DecompressOptions& options) {
  if (!frame::is_gzip(input))
    return decode_frames({input, options.max_size}, options.threads, sink);
  const Source source = [&](std::span<std::byte> buffer) {
    return frame::take_into(input, buffer);
  };
  return Inflater(source, options.max_size).drain(sink);
}

// Nothing for gzip, or where the claim is too large to take on trust.
std::optional<std::uint64_t> credible_size(Bytes input, std::uint64_t max_size) {
  if (frame::is_gzip(input)) return std::nullopt;
  frame::Parser parser(input, max_size);
  frame::Block block;
  Buffer unused;
  while (parser.next(block, unused)) {
  }
  const std::uint64_t size = parser.totals().written;
  return size / kCredibleRatio <= input.size() ? std::optional(size) : std::nullopt;
}

}  // namespace

std::size_t decompress(std::span<const std::byte> input, std::span<std::byte> output,
                       const DecompressOptions& options) {
  const Bytes compressed = frame::as_octets(input);
  std::span<Byte> unfilled = frame::as_writable_octets(output);
  const auto claim = [&](std::size_t size) {
    if (size > unfilled.size()) frame::fail_output_too_small(output.size());
    return std::exchange(unfilled, unfilled.subspan(size)).first(size);
  };
  if (frame::is_gzip(compressed)) {
    const Sink copy = [&](std::span<const std::byte> bytes) {
      std::memcpy(claim(bytes.size()).data(), bytes.data(), bytes.size());
    };
    return restore(compressed, copy, options).written;
  }
  const auto place = [&](const Job& job) {
    // A damaged size must not be mistaken for a small buffer.
    if (job.block.header.size > unfilled.size()) {
      entropy::Context context;
      frame::decode_block(job.block, context, Buffer().sized(job.block.header.size).data());
    }
    return claim(job.block.header.size);
  };
  const unsigned threads = output.size() > kBlockSize ? options.threads : 1;
  return decode_frames({compressed, options.max_size}, threads, place, [](const Job&) {}).written;
}

std::vector<std::byte> decompress(std::span<const std::byte> input,
                                  const DecompressOptions& options) {
  const Bytes compressed = frame::as_octets(input);
  std::vector<std::byte> output;
  output.reserve(credible_size(compressed, options.max_size).value_or(0));
  const Sink append = [&](std::span<const std::byte> bytes) {
    output.insert(output.end(), bytes.begin(), bytes.end());
  };
  restore(compressed, append, options);
  return output;
}

std::uint64_t decompressed_size(std::span<const std::byte> input,
                                const DecompressOptions& options) {
  const Bytes compressed = frame::as_octets(input);
  if (const auto size = credible_size(compressed, options.max_size)) return *size;
  return restore(
             compressed, [](std::span<const std::byte>) {}, options)
      .written;
}

Totals decompress_stream(const Source& source, const Sink& sink, const DecompressOptions& options) {
  Peeked input([&](std::span<std::byte> buffer) { return source(buffer); });
  if (input.is_gzip()) return Inflater(input.source(), options.max_size).drain(sink);
  return decode_frames({input.source(), options.max_size}, options.threads, sink);
}

class Decompressor::State {
 public:
  State(Source source, const DecompressOptions& options)
      : source_(std::move(source)), max_size_(options.max_size) {}

  std::size_t read(std::span<std::byte> buffer) {
    if (failure_) std::rethrow_exception(failure_);
    try {
      std::size_t filled = 0;
      while (filled < buffer.size() && (!ready_.empty() || advance())) {
        filled += frame::take_into(ready_, buffer.subspan(filled));
      }
      return filled;
    } catch (...) {
      // Going on would pass over the bad block in silence.
      failure_ = std::current_exception();
      throw;
    }
  }

 private:
  bool advance() {
    if (ended_) return false;
    if (!input_) {
      const Peeked& input = input_.emplace(std::move(source_));
      if (input.is_gzip()) {
        inflater_.emplace(input.source(), max_size_);
      } else {
        parser_.emplace(input.source(), max_size_);
      }
    }
    if (inflater_) {
      ready_ = inflater_->next();
    } else if (parser_) {
      while (ready_.empty() && parser_->next(job_.block, job_.payload_buffer)) {
        job_.output = job_.output_buffer.sized(job_.block.header.size);
        frame::decode_block(job_.block, context_, job_.output.data());
        ready_ = job_.output;
      }
    }
    ended_ = ready_.empty();
    return !ended_;
  }

  Source source_;
  std::uint64_t max_size_;
  std::optional<Peeked> input_;
  std::optional<Inflater> inflater_;
  std::optional<frame::Parser> parser_;
  Job job_;
  entropy::Context context_;
  Bytes ready_;
  bool ended_ = false;
  std::exception_ptr failure_;
};

Decompressor::Decompressor(Source source, const DecompressOptions& options)
    : state_(std::make_unique<State>(std::move(source), options)) {}
Decompressor::Decompressor(Decompressor&&) noexcept = default;
Decompressor& Decompressor::operator=(Decompressor&&) noexcept = default;
Decompressor::~Decompressor() = default;

std::size_t Decompressor::read(std::span<std::byte> buffer) { return state_->read(buffer); }

}  // namespace voraz
