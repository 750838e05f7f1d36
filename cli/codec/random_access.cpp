#include "codec/random_access.hpp"

#include <array>
#include <string>

#include "codec/spool.hpp"

namespace voraz::cli {
namespace {

// Only a hint, which spares a large .tar.gz the copy. The library reads the headers.
constexpr std::size_t kHintSize = 9;
bool may_hold_tensors(std::string_view start) {
  // safetensors opens with the length of its header, in 64 bits of which the top 32 are zero.
  const bool safetensors = start.size() == kHintSize &&
                           start.substr(4, 4) == std::string_view("\0\0\0\0", 4) &&
                           start.back() != '\0';
  return safetensors || start.starts_with("\x93NUMPY") || start.starts_with("GGUF");
}

Archive open_with_warnings(const Job& job, ReadAt read_at, std::uint64_t size) {
  Archive archive(std::move(read_at), size, job.decompress_options().base);
  for (const std::string& warning : archive.warnings()) job.warn(warning);
  return archive;
}

Archive copy_vrz(const Job& job) {
  Spool spool;
  const auto copying = [source = job.source(), sink = spool.sink()](std::span<std::byte> buffer) {
    const std::size_t count = source(buffer);
    sink(buffer.first(count));
    return count;
  };
  try {
    // Decoding on the way stops foreign or oversized data before it can fill the disk.
    decompress_stream(copying, discard, job.decompress_options());
  } catch (const Error& error) {
    // These faults may lie outside what is wanted, and a file would get the same chance.
    const ErrorKind kind = error.kind();
    if (kind != ErrorKind::damaged && kind != ErrorKind::truncated &&
        kind != ErrorKind::wrong_base) {
      throw;
    }
    copy_all(copying, discard);
  }
  return open_with_warnings(job, spool.reader(), spool.size());
}

OpenedInput convert_gzip(const Source& source, const DecompressOptions& options) {
  OpenedInput opened = {Format::gzip, 0, 0, std::nullopt};
  Decompressor reader(
      [&](std::span<std::byte> buffer) {
        const std::size_t count = source(buffer);
        opened.compressed_size += count;
        return count;
      },
      options);

  std::array<std::byte, kHintSize> first = {};
  const auto start = std::span(first).first(reader.read(first));
  const auto pass_all = [&](const Sink& sink) {
    const auto counting = [&](std::span<const std::byte> bytes) {
      sink(bytes);
      opened.size += bytes.size();
    };
    counting(start);
    copy_all([&](std::span<std::byte> buffer) { return reader.read(buffer); }, counting);
  };
  if (!may_hold_tensors({reinterpret_cast<const char*>(start.data()), start.size()})) {
    pass_all(discard);
    return opened;
  }
  Spool spool;
  Compressor writer(spool.sink(), {.level = kFastestLevel});
  pass_all([&](std::span<const std::byte> bytes) { writer.write(bytes); });
  writer.finish();
  opened.archive.emplace(spool.reader(), spool.size());
  return opened;
}

}  // namespace

bool has_index(InputFile& input) { return input.size() && !is_gzip(input); }

Archive open_archive(const Job& job) {
  const auto read_at = [&input = job.input](std::uint64_t offset, std::span<std::byte> buffer) {
    input.read_at(offset, buffer);
  };
  return open_with_warnings(job, read_at, job.input.size().value_or(0));
}

OpenedInput open_for_tensors(const Job& job) {
  if (is_gzip(job.input)) return convert_gzip(job.source(), job.decompress_options());
  Archive archive = has_index(job.input) ? open_archive(job) : copy_vrz(job);
  return {Format::vrz, archive.compressed_size(), archive.size(), std::move(archive)};
}

}  // namespace voraz::cli
