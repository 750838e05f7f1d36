#include "codec/extract.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "codec/random_access.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kBufferSize = 1 << 18;

void read_indexed(const Job& job, const Archive& archive, ByteRange range, OutputFile& output) {
  const Settings& settings = job.settings;
  if (range.length > settings.max_size) {
    throw Error(ErrorKind::limit, fmt::format("the part has {} bytes, over the --max-size of {}",
                                              range.length, settings.max_size));
  }
  Progress progress(output.name(), range.length, Progress::Unit::bytes,
                    !settings.quiet && !output.is_terminal());
  const auto sink = [&](std::span<const std::byte> bytes) {
    output.write(bytes);
    progress.advance(bytes.size());
  };
  archive.read(range.offset, range.length, sink, job.threads);
}

// Without an index, everything before the range has to be decoded.
void read_streamed(const Job& job, ByteRange range, OutputFile& output) {
  const bool checked_at_end = is_gzip(job.input);
  Decompressor reader(job.source(), job.decompress_options());
  std::vector<std::byte> buffer(kBufferSize);
  std::uint64_t position = 0;

  // Returns false if the data ends first.
  const auto pass = [&](std::uint64_t length, const Sink& sink) {
    while (length > 0) {
      const auto piece = std::span(buffer).first(std::min<std::uint64_t>(length, buffer.size()));
      const std::size_t count = reader.read_some(piece);
      position += count;
      if (count == 0) return false;
      sink(piece.first(count));
      length -= count;
    }
    return true;
  };

  if (!pass(range.offset, discard) || !pass(range.length, sink_of(output))) {
    throw Error(ErrorKind::not_found,
                fmt::format("the range {}:{} passes the end of the data, which has {} bytes",
                            range.offset, range.length, position));
  }
  // An empty range at the start has read nothing yet, and the input might be anything.
  if (position == 0) pass(1, discard);
  if (checked_at_end) pass(std::numeric_limits<std::uint64_t>::max(), discard);
}

}  // namespace

std::uint64_t extract_part(const Job& job, OutputFile& output) {
  if (const auto range = job.settings.range) {
    if (has_index(job.input)) {
      read_indexed(job, open_archive(job), *range, output);
    } else {
      read_streamed(job, *range, output);
    }
    return range->length;
  }

  const OpenedInput opened = open_for_tensors(job);
  if (!opened.archive) {
    throw Error(ErrorKind::not_found, "holds no tensors: it is not safetensors, .npy or GGUF");
  }
  const Tensor& tensor = opened.archive->tensor(job.settings.tensor.value_or(""));
  read_indexed(job, *opened.archive, {tensor.offset, tensor.size}, output);
  return tensor.size;
}

}  // namespace voraz::cli
