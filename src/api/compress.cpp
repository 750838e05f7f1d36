#include "voraz/compress.hpp"

#include <algorithm>
#include <utility>

#include "api/base.hpp"
#include "api/packer.hpp"
#include "gzip/writer.hpp"

namespace voraz {
namespace {

// A packer for one use.
struct Packing {
  template <class Output>
  Packing(const CompressOptions& options, Output&& output) : crew(options.threads) {
    packer.start(options, output);
  }

  api::Crew crew;
  api::Packer packer{crew};
};

}  // namespace

std::string_view version() noexcept { return VORAZ_VERSION; }

std::string_view instruction_set() { return kernels::active().name; }

std::size_t compress_bound(std::size_t size, Format format) noexcept {
  return compress_bound(size, CompressOptions{.format = format});
}

std::size_t compress_bound(std::size_t size, const CompressOptions& options) noexcept {
  const std::size_t overhead =
      options.format != Format::gzip
          ? frame::Writer::overhead(size, api::choice_of(options.base))
          : gzip::kHeader.size() + gzip::kEndingSize +
                (size / frame::kBlockSize + 1) * gzip::chunk_overhead(frame::kBlockSize);
  return size + std::min(overhead, std::numeric_limits<std::size_t>::max() - size);
}

std::size_t compress(std::span<const std::byte> input, std::span<std::byte> output,
                     const CompressOptions& options) {
  return Packing(options, frame::as_writable_octets(output))
      .packer.finish(frame::as_octets(input))
      .written;
}

std::vector<std::byte> compress(std::span<const std::byte> input, const CompressOptions& options) {
  std::vector<std::byte> output;
  // Reserved pages cost nothing until they are written, and are not cleared twice.
  output.reserve(compress_bound(input.size(), options));
  const Sink append = [&](std::span<const std::byte> bytes) {
    output.insert(output.end(), bytes.begin(), bytes.end());
  };
  Packing(options, append).packer.finish(frame::as_octets(input));
  return output;
}

Totals compress_stream(const Source& source, const Sink& sink, const CompressOptions& options) {
  return Packing(options, sink).packer.finish(source);
}

class Compressor::State {
 public:
  State(Sink sink, const CompressOptions& options)
      : sink_(std::move(sink)), packing_(options, sink_) {}

  api::Packer& packer() { return packing_.packer; }

 private:
  Sink sink_;
  Packing packing_;
};

Compressor::Compressor(Sink sink, const CompressOptions& options)
    : state_(std::make_unique<State>(std::move(sink), options)) {}
Compressor::Compressor(Compressor&&) noexcept = default;
Compressor& Compressor::operator=(Compressor&&) noexcept = default;
Compressor::~Compressor() = default;

void Compressor::write(std::span<const std::byte> data) {
  state_->packer().write(frame::as_octets(data));
}

Totals Compressor::finish() { return state_->packer().finish(); }

}  // namespace voraz
