#include "codec/job.hpp"

#include <fmt/core.h>

#include "support/report.hpp"

namespace voraz::cli {

void Outcome::fail(std::string_view message) {
  messages.push_back(fmt::format("{}{}", kReportPrefix, message));
  failed = true;
}

Source Job::source() const {
  return [this](std::span<std::byte> buffer) {
    const std::size_t count = input.read(buffer);
    progress.advance(count);
    return count;
  };
}

DecompressOptions Job::decompress_options() const {
  return {threads, settings.max_size, settings.base ? &*settings.base : nullptr};
}

void Job::warn(std::string_view text) const {
  if (settings.quiet) return;
  outcome.messages.push_back(fmt::format("{}{}: {}", kReportPrefix, input.name(), text));
}

void Job::fail(std::string_view text) const {
  outcome.fail(fmt::format("{}: {}", input.name(), text));
}

Sink sink_of(OutputFile& output) {
  return [&output](std::span<const std::byte> bytes) { output.write(bytes); };
}

bool is_gzip(InputFile& input) { return input.peek(2) == "\x1f\x8b"; }

bool is_vrz(InputFile& input) { return input.peek(4) == "\x89VRZ"; }

}  // namespace voraz::cli
