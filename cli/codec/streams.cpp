#include "codec/streams.hpp"

namespace voraz::cli {

Progress reading_progress(const InputFile& input, const Settings& settings,
                          const OutputFile* output) {
  // In the middle of a pipeline, the terminal belongs to tar, a pager or the like.
  const bool filtering = output != nullptr && output->is_in_place() && !input.size();
  const bool wanted = !settings.quiet && !input.is_terminal() && (settings.verbose || !filtering) &&
                      (output == nullptr || !output->is_terminal());
  return {input.name(), input.size(), Progress::Unit::bytes, wanted};
}

Source source_of(InputFile& input, Progress& progress) {
  return [&input, &progress](std::span<std::byte> buffer) {
    const std::size_t count = input.read(buffer);
    progress.advance(count);
    return count;
  };
}

Sink sink_of(const OutputFile& output) {
  return [&output](std::span<const std::byte> bytes) { output.write(bytes); };
}

bool is_gzip(InputFile& input) { return input.peek(2) == "\x1f\x8b"; }

}  // namespace voraz::cli
