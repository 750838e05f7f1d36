#include "codec/batch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "support/guard.hpp"
#include "support/report.hpp"
#include "support/standard_output.hpp"
#include "voraz/detail/threads.hpp"

namespace voraz::cli {
namespace {

// A file with fewer blocks than this for each thread keeps them idle for much of its time.
constexpr std::uint64_t kSmallBytesPerThread = 2 << 20;

std::optional<std::uint64_t> total_size(const std::vector<Input>& files) {
  std::uint64_t total = 0;
  for (const Input& file : files) total += file.size.value_or(0);
  return total > 0 ? std::optional(total) : std::nullopt;
}

Progress start_progress(const Settings& settings, const std::vector<Input>& files) {
  const auto total = total_size(files);
  const bool streams = settings.destination == Destination::stream;
  const bool typed =
      ::isatty(STDIN_FILENO) == 1 && std::ranges::count(files, "-", &Input::path) > 0;
  const bool shown = streams && settings.output != "/dev/null" && ::isatty(STDOUT_FILENO) == 1;
  // In the middle of a pipeline, the terminal belongs to tar, a pager or the like.
  const bool filters = streams && !total && !settings.verbose;
  return {files.size() == 1 ? input_name(files[0].path) : fmt::format("{} files", files.size()),
          total, Progress::Unit::bytes, !settings.quiet && !typed && !shown && !filters};
}

class Batch {
 public:
  Batch(const Settings& settings, const std::vector<Input>& files,
        const std::function<void(const Job&)>& work)
      : settings_(settings),
        files_(files),
        work_(work),
        threads_(thread_count(settings.threads)),
        progress_(start_progress(settings, files)) {}

  BatchResult run() {
    for (const Input& file : files_) protect_input(file.path);
    for (auto next = files_.begin(); next != files_.end();) {
      const auto end =
          std::find_if_not(next, files_.end(), [&](auto& file) { return is_small(file); });
      if (end - next > 1) {
        run_side_by_side({next, end});
        next = end;
        continue;
      }
      const Outcome outcome = run_job(*next++, settings_.threads);
      deliver(outcome);
      if (outcome.broke_stream && next != files_.end()) {
        report(
            fmt::format("stopped before {}, because the output is broken", input_name(next->path)));
        break;
      }
    }
    result_.seconds = progress_.elapsed_seconds();
    return result_;
  }

 private:
  [[nodiscard]] bool is_small(const Input& file) const {
    const bool in_turn =
        settings_.destination == Destination::stream || settings_.mode == Mode::list;
    return !in_turn && !file.alone && file.size && *file.size < threads_ * kSmallBytesPerThread;
  }

  void run_side_by_side(std::span<const Input> files) {
    run_in_order(files.size(), threads_, [&](std::size_t index) {
      return [this, outcome = run_job(files[index], 1)] { deliver(outcome); };
    });
  }

  Outcome run_job(const Input& entry, unsigned threads) {
    Outcome outcome;
    try {
      InputFile input(entry.path);
      if (settings_.mode != Mode::compress && input.is_terminal()) {
        throw FileError(input.name(), "compressed data is not read from a terminal; name a file");
      }
      naming_errors(input.name(), [&] {
        work_({settings_, entry, input, threads, progress_, outcome});
      });
    } catch (const FileError& error) {
      outcome.fail(error.what() + advice(error.kind()));
    }
    return outcome;
  }

  // The library's messages know nothing of options.
  [[nodiscard]] std::string advice(ErrorKind kind) const {
    if (kind == ErrorKind::wrong_base && !settings_.base) return "; give it with --base";
    const bool harmed = kind == ErrorKind::damaged || kind == ErrorKind::truncated;
    return harmed && !settings_.recover ? "; decompress --recover restores what is intact" : "";
  }

  void deliver(const Outcome& outcome) {
    for (const std::string& message : outcome.messages) print_message(message);
    if (!outcome.printed.empty()) {
      erase_progress();
      write_standard_output(outcome.printed);
      flush_standard_output();
    }
    ++(outcome.failed ? result_.failed : result_.done);
    if (outcome.failed) return;
    result_.totals.read += outcome.totals.read;
    result_.totals.written += outcome.totals.written;
  }

  const Settings& settings_;
  const std::vector<Input>& files_;
  const std::function<void(const Job&)>& work_;
  unsigned threads_;
  Progress progress_;
  BatchResult result_;
};

}  // namespace

BatchResult run_jobs(const Settings& settings, const Inputs& inputs,
                     const std::function<void(const Job&)>& work) {
  BatchResult result = Batch(settings, inputs.files, work).run();
  result.status = result.failed > 0 || inputs.incomplete ? 1 : 0;
  return result;
}

}  // namespace voraz::cli
