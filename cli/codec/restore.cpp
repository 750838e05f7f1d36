#include "codec/restore.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "codec/extract.hpp"
#include "codec/names.hpp"
#include "codec/spool.hpp"
#include "support/report.hpp"
#include "voraz/recover.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kSectorSize = 4096;

std::string describe(const LostRange& range) {
  std::string text = fmt::format("lost {} bytes at offset {}", range.size, range.offset);
  if (!range.size_is_known) {
    text = range.size == 0
               ? fmt::format("lost an unknown number of bytes at offset {}", range.offset)
               : text + ", and perhaps more";
  }
  if (range.tensors.empty()) return text;
  return fmt::format("{}, in the tensor{} {}", text, range.tensors.size() == 1 ? "" : "s",
                     fmt::join(range.tensors, ", "));
}

// A failing disk costs only its bad sectors. They read as zeros, which the checksums then refuse.
void read_around_faults(const InputFile& input, std::uint64_t offset, std::span<std::byte> buffer,
                        std::atomic<bool>& met_fault) {
  try {
    input.read_at(offset, buffer);
  } catch (const FileError&) {
    const std::size_t first = kSectorSize - offset % kSectorSize;
    if (buffer.size() <= first) {
      std::ranges::fill(buffer, std::byte{0});
      met_fault = true;
      return;
    }
    const std::size_t half = first + (buffer.size() - first) / kSectorSize / 2 * kSectorSize;
    read_around_faults(input, offset, buffer.first(half), met_fault);
    read_around_faults(input, offset + half, buffer.subspan(half), met_fault);
  }
}

Totals recover_all(const Job& job, OutputFile& output) {
  std::atomic<bool> met_fault = false;
  ReadAt read_at = [&](std::uint64_t offset, std::span<std::byte> buffer) {
    read_around_faults(job.input, offset, buffer, met_fault);
    job.progress.advance(buffer.size());
  };
  std::optional<std::uint64_t> size = job.input.size();
  if (!size) {
    Spool spool;
    copy_all(job.source(), spool.sink());
    read_at = spool.reader();
    size = spool.size();
  }
  const Recovery recovery = recover(read_at, *size, sink_of(output), job.decompress_options());
  if (met_fault) job.fail("some of it could not be read");
  for (const std::string& warning : recovery.warnings) job.warn(warning);
  for (const LostRange& range : recovery.lost) job.fail(describe(range));
  return {*size, recovery.size};
}

// `voraz -dcf` serves as cat for files that may or may not be compressed, as gzip does.
Totals pass_through(const Job& job, OutputFile& output) {
  if (format_by_suffix(job.input.path()) == Format::vrz) {
    job.warn("passed on as it is, because it does not start like a .vrz file");
  }
  copy_all(job.source(), [&](std::span<const std::byte> bytes) {
    if (bytes.size() > job.settings.max_size - output.size()) {
      throw Error(ErrorKind::limit,
                  fmt::format("is over the --max-size of {}", job.settings.max_size));
    }
    output.write(bytes);
  });
  return {output.size(), output.size()};
}

}  // namespace

Totals restore(const Job& job, OutputFile& output) {
  const Settings& settings = job.settings;
  if (settings.wants_part()) return {0, extract_part(job, output)};
  if (settings.recover) return recover_all(job, output);
  if (settings.force && settings.output == "-" && !is_gzip(job.input) && !is_vrz(job.input)) {
    return pass_through(job, output);
  }
  return decompress_stream(job.source(), sink_of(output), job.decompress_options());
}

}  // namespace voraz::cli
