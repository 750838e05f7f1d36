#include <utility>

#include "api/unpacker.hpp"
#include "voraz/compress.hpp"

namespace voraz {
namespace {

// An unpacker for one use.
struct Unpacking {
  template <class Input>
  Unpacking(const DecompressOptions& options, const Input& input, unsigned threads)
      : crew(threads) {
    unpacker.start(options, input);
  }

  frame::Crew crew;
  api::Unpacker unpacker{crew};
};

}  // namespace

std::size_t decompress(std::span<const std::byte> input, std::span<std::byte> output,
                       const DecompressOptions& options) {
  const unsigned threads = output.size() > frame::kBlockSize ? options.threads : 1;
  return Unpacking(options, frame::as_octets(input), threads)
      .unpacker.fill(frame::as_writable_octets(output));
}

std::vector<std::byte> decompress(std::span<const std::byte> input,
                                  const DecompressOptions& options) {
  Unpacking unpacking(options, frame::as_octets(input), options.threads);
  std::vector<std::byte> output;
  output.reserve(unpacking.unpacker.credible_size().value_or(0));
  unpacking.unpacker.drain([&](std::span<const std::byte> bytes) {
    output.insert(output.end(), bytes.begin(), bytes.end());
  });
  return output;
}

std::uint64_t decompressed_size(std::span<const std::byte> input,
                                const DecompressOptions& options) {
  return Unpacking(options, frame::as_octets(input), options.threads).unpacker.size();
}

Totals decompress_stream(const Source& source, const Sink& sink, const DecompressOptions& options) {
  return Unpacking(options, source, options.threads).unpacker.drain(sink);
}

class Decompressor::State {
 public:
  State(Source source, const DecompressOptions& options)
      : source_(std::move(source)), unpacking_(options, source_, 1) {}

  api::Unpacker& unpacker() { return unpacking_.unpacker; }

 private:
  Source source_;
  Unpacking unpacking_;
};

Decompressor::Decompressor(Source source, const DecompressOptions& options)
    : state_(std::make_unique<State>(std::move(source), options)) {}
Decompressor::Decompressor(Decompressor&&) noexcept = default;
Decompressor& Decompressor::operator=(Decompressor&&) noexcept = default;
Decompressor::~Decompressor() = default;

std::size_t Decompressor::read(std::span<std::byte> buffer) {
  std::size_t filled = 0;
  while (const std::size_t size = read_some(buffer.subspan(filled))) filled += size;
  return filled;
}

std::size_t Decompressor::read_some(std::span<std::byte> buffer) {
  return state_->unpacker().read_some(buffer);
}

}  // namespace voraz
