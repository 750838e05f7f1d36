// compress and decompress: where each output goes, and what happens to its source.
#include <fmt/core.h>

#include <array>
#include <chrono>
#include <set>

#include "codec/batch.hpp"
#include "codec/names.hpp"
#include "codec/restore.hpp"
#include "support/guard.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

bool compresses(const Settings& settings) { return settings.mode == Mode::compress; }

// "149 kB -> 85.1 kB (57.3%), 1.20 GB/s". The share and the speed refer to the plain size.
std::string figures(const Settings& settings, const Totals& totals, double seconds) {
  if (settings.wants_part()) return format_bytes(totals.written);
  std::string text = format_bytes(totals.read) + " -> " + format_bytes(totals.written);
  const auto plain = static_cast<double>(compresses(settings) ? totals.read : totals.written);
  if (plain == 0) return text;
  const auto compressed = static_cast<double>(compresses(settings) ? totals.written : totals.read);
  return fmt::format("{} ({:.1f}%), {}/s", text, 100 * compressed / plain,
                     format_bytes(static_cast<std::uint64_t>(plain / seconds)));
}

std::optional<std::string> name_after(const Input& input, const Settings& settings) {
  return compresses(settings) ? compressed_name(input.place, settings)
                              : restored_name(input.place, settings);
}

[[noreturn]] void refuse_suffix(const Job& job) {
  // If the data is foreign too, the library's message is more use: it says what the file is.
  std::array<std::byte, 1> first = {};
  if (!is_vrz(job.input)) Decompressor(job.source()).read(first);
  throw FileError(job.input.name(),
                  "has no .vrz, .gz or .tgz suffix to drop; name the output with -o, or use -c");
}

std::string output_path(const Job& job) {
  const Settings& settings = job.settings;
  const InputFile& input = job.input;
  if (settings.output && settings.destination != Destination::folder) return *settings.output;
  if (input.path() == "-") return "-";
  const bool named_fifo = S_ISFIFO(input.status().st_mode) && !named_descriptor(input.path());
  if (!input.is_named_file() && !named_fifo) {
    throw FileError(input.name(), "is not a regular file; name the output with -o, or use -c");
  }
  if (compresses(settings) && has_output_suffix(input.path(), settings) && !settings.force) {
    throw FileError(input.name(), "already has the suffix; use -f to compress it again");
  }
  const auto path = name_after(job.entry, settings);
  if (!path) refuse_suffix(job);
  return *path;
}

Totals compress(const Job& job, OutputFile& output) {
  const Settings& settings = job.settings;
  if (output.is_terminal()) {
    throw FileError(output.name(),
                    "compressed data is not written to a terminal; redirect it or use -o");
  }
  CompressOptions options = {settings.format, settings.element, job.threads, settings.level};
  std::optional<Base> base = settings.base;
  if (base && job.input.is_named_file()) {
    // Its output would hold next to nothing, and only seem to be a copy.
    if (is_base(job.input.path()) && std::filesystem::is_directory(base->name())) {
      throw FileError(job.input.name(), "lies in the base; name one file as the base instead");
    }
    base = base->for_input(job.input.path());
  }
  if (base) options.base = &*base;
  const Totals totals = compress_stream(job.source(), sink_of(output), options);
  if (totals.read > job.input.size().value_or(totals.read))
    job.warn("grew while it was being read");
  return totals;
}

// Why --rm spares this source, or null.
const char* reason_to_keep(const Job& job, bool output_is_file) {
  if (job.settings.recover) return "--recover never removes its source";
  if (is_base(job.input.path())) return "it belongs to the base";
  if (!job.input.is_named_file() || !output_is_file)
    return "--rm needs a regular file at both ends";
  return nullptr;
}

void convert(const Job& job) {
  const Settings& settings = job.settings;
  const auto start = std::chrono::steady_clock::now();
  const std::string path = output_path(job);
  const bool may_remove = settings.remove_source && reason_to_keep(job, true) == nullptr;
  OutputFile output(path, {.overwrite = settings.force,
                           .durable = may_remove || settings.synchronous,
                           .source = &job.input,
                           .sparse = settings.sparse && !compresses(settings)});
  const char* reason = reason_to_keep(job, !output.is_in_place());
  const bool removes = settings.remove_source && reason == nullptr;
  if (removes) job.input.prepare_to_remove();

  try {
    job.outcome.totals = compresses(settings) ? compress(job, output) : restore(job, output);
  } catch (...) {
    // Readers stop at an unfinished frame. Plain data can go on after a gap, as with cat.
    const bool unfinished = compresses(settings) && output.size() > 0;
    job.outcome.broke_stream =
        settings.destination == Destination::stream && (unfinished || output.has_failed());
    throw;
  }
  output.commit();

  if (removes) job.input.remove();
  if (settings.remove_source && !removes && job.input.path() != "-") {
    job.warn(fmt::format("kept, because {}", reason));
  }
  if (!settings.quiet && (settings.verbose || (path != "-" && !settings.recursive))) {
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    job.outcome.messages.push_back(
        fmt::format("{} -> {}: {}", job.input.name(), output.name(),
                    figures(settings, job.outcome.totals, time.count())));
  }
}

// Of a.vrz and a.gz, the first is to get the name, whatever the threads do.
void separate_rivals(std::vector<Input>& files, const Settings& settings) {
  std::set<std::string> outputs;
  for (Input& file : files) {
    const auto output = name_after(file, settings);
    if (output && !outputs.insert(*output).second) file.alone = true;
  }
}

void print_total(const Settings& settings, const Inputs& inputs, const BatchResult& result) {
  std::string text = fmt::format("{} file{}: {}", result.done, result.done == 1 ? "" : "s",
                                 figures(settings, result.totals, result.seconds));
  if (inputs.skipped > 0) text += fmt::format("; {} skipped", inputs.skipped);
  if (result.failed > 0) text += fmt::format("; {} failed", result.failed);
  print_message(text);
}

}  // namespace

int convert_files(const Settings& settings) {
  Inputs inputs = find_inputs(settings);
  separate_rivals(inputs.files, settings);
  for (const MirroredFolder& folder : inputs.folders) {
    create_folder(folder.path, folder.mode, settings.remove_source || settings.synchronous);
  }
  const BatchResult result = run_jobs(settings, inputs, convert);
  if (settings.quiet) return result.status;

  if (settings.recursive && (settings.verbose || settings.output != "-")) {
    print_total(settings, inputs, result);
  }
  if (compresses(settings) && settings.base && result.done > 0) {
    report(fmt::format("keep the base {} unchanged: the output cannot be restored without it",
                       settings.base->name()));
  }
  return result.status;
}

}  // namespace voraz::cli
