#include <fmt/core.h>

#include "codec/batch.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

void verify(const Job& job) {
  const Totals totals = decompress_stream(job.source(), discard, job.decompress_options());
  if (job.settings.quiet) return;
  job.outcome.printed =
      fmt::format("{}: OK, {} bytes restored\n", visible(job.input.name()), totals.written);
}

}  // namespace

int verify_files(const Settings& settings) {
  const Inputs inputs = find_inputs(settings);
  // Success would say that all is well with files that were never looked at.
  if (inputs.files.empty()) throw Error(ErrorKind::not_found, "found no compressed file to verify");
  return run_jobs(settings, inputs, verify).status;
}

}  // namespace voraz::cli
