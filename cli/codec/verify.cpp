#include <fmt/core.h>

#include "codec/batch.hpp"
#include "codec/settings.hpp"
#include "codec/streams.hpp"
#include "support/standard_output.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

Totals decode_all(InputFile& input, const Settings& settings) {
  Progress progress = reading_progress(input, settings);
  return decompress_stream(source_of(input, progress), discard, settings.decompress_options());
}

}  // namespace

int verify_files(const Settings& settings) {
  return for_each_compressed_file(settings.files, [&](InputFile& input) {
    const Totals totals = decode_all(input, settings);
    if (settings.quiet) return;
    write_standard_output(
        fmt::format("{}: OK, {} bytes restored\n", visible(input.name()), totals.written));
    flush_standard_output();
  });
}

}  // namespace voraz::cli
