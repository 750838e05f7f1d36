// compress and decompress: where each output goes, and what happens to its source.
#include <fmt/core.h>

#include <array>

#include "codec/batch.hpp"
#include "codec/extract.hpp"
#include "codec/names.hpp"
#include "codec/settings.hpp"
#include "codec/streams.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

// Takes the files of one command line through the steps that both directions share.
class Converter {
 public:
  explicit Converter(const Settings& settings) : settings_(settings) {}

  void compress(InputFile& input) {
    const Format format = settings_.format.value_or(
        format_by_suffix(settings_.output.value_or("")).value_or(Format::vrz));
    std::optional<std::string> path = chosen_output(input);
    if (!path) {
      if (format_by_suffix(input.path()) == format && !settings_.force) {
        throw FileError(input.name(), "already has the suffix; use -f to compress it again");
      }
      path = compressed_name(input.path(), format);
    }
    convert(input, *path, [&](const OutputFile& output) {
      if (output.is_terminal()) {
        throw FileError(output.name(),
                        "compressed data is not written to a terminal; redirect it or use -o");
      }
      Progress progress = reading_progress(input, settings_, &output);
      const Totals totals = compress_stream(source_of(input, progress), sink_of(output),
                                            {format, settings_.element, settings_.threads});
      return summary(totals, totals.read, progress.elapsed_seconds());
    });
  }

  void decompress(InputFile& input) {
    std::optional<std::string> path = chosen_output(input);
    if (!path) path = restored_name(input.path());
    if (!path) refuse_suffix(input);
    convert(input, *path, [&](const OutputFile& output) {
      if (settings_.wants_part()) return format_bytes(extract_part(input, output, settings_));
      Progress progress = reading_progress(input, settings_, &output);
      const Totals totals = decompress_stream(source_of(input, progress), sink_of(output),
                                              settings_.decompress_options());
      return summary(totals, totals.written, progress.elapsed_seconds());
    });
  }

 private:
  // Empty if the output is to be named after the input. A part never takes the whole file's name.
  [[nodiscard]] std::optional<std::string> chosen_output(const InputFile& input) const {
    if (settings_.output) return settings_.output;
    if (settings_.to_standard_output || settings_.wants_part() || input.path() == "-") return "-";
    const bool named_fifo = S_ISFIFO(input.status().st_mode) && !named_descriptor(input.path());
    if (!input.is_named_file() && !named_fifo) {
      throw FileError(input.name(), "is not a regular file; name the output with -o, or use -c");
    }
    return std::nullopt;
  }

  [[noreturn]] static void refuse_suffix(InputFile& input) {
    // If the data is foreign too, the library's message is more use: it says what the file is.
    std::array<std::byte, 1> first = {};
    Decompressor([&](std::span<std::byte> buffer) { return input.read(buffer); }).read(first);
    throw FileError(input.name(),
                    "has no .vrz, .gz or .tgz suffix to drop; name the output with -o, or use -c");
  }

  // "149 kB -> 85.1 kB (57.3%), 1.20 GB/s". The share and the speed refer to the plain size.
  static std::string summary(const Totals& totals, std::uint64_t plain, double seconds) {
    std::string text = format_bytes(totals.read) + " -> " + format_bytes(totals.written);
    if (plain == 0) return text;
    const auto compressed = static_cast<double>(totals.read + totals.written - plain);
    const auto speed = static_cast<std::uint64_t>(static_cast<double>(plain) / seconds);
    return fmt::format("{} ({:.1f}%), {}/s", text, 100 * compressed / static_cast<double>(plain),
                       format_bytes(speed));
  }

  // `fill` writes the output and returns the figures for the summary line.
  void convert(const InputFile& input, const std::string& path,
               const std::function<std::string(const OutputFile&)>& fill) {
    const bool removing = settings_.remove_source && input.is_named_file();
    OutputFile output(path, {.overwrite = settings_.force, .durable = removing, .source = &input});
    const std::string figures = fill(output);
    output.commit();

    if (removing && !output.is_in_place()) {
      input.remove();
    } else if (settings_.remove_source && input.path() != "-" && !settings_.quiet) {
      report(input.name() + ": kept, because --rm needs a regular file at both ends");
    }
    if (!settings_.quiet && (settings_.verbose || path != "-")) {
      print_message(fmt::format("{} -> {}: {}", input.name(), output.name(), figures));
    }
  }

  const Settings& settings_;
};

}  // namespace

int compress_files(const Settings& settings) {
  Converter converter(settings);
  return for_each_file(settings.files, [&](InputFile& input) { converter.compress(input); });
}

int decompress_files(const Settings& settings) {
  Converter converter(settings);
  return for_each_compressed_file(settings.files,
                                  [&](InputFile& input) { converter.decompress(input); });
}

}  // namespace voraz::cli
