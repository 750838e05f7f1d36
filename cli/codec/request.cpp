#include "codec/request.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>

#include "codec/names.hpp"
#include "options/command_line.hpp"
#include "support/guard.hpp"

namespace voraz::cli {
namespace {

void check_modes(const Settings& settings) {
  const bool restores_specially = settings.wants_part() || settings.recover;
  if (settings.mode != Mode::decompress && restores_specially) {
    throw UsageError("--range, --tensor and --recover need -d");
  }
  if (!settings.writes_files() && (settings.output || settings.remove_source)) {
    throw UsageError("-t and -l write nothing, so they take neither -o nor --rm");
  }
  if (settings.wants_part() && settings.remove_source) {
    throw UsageError("--rm with --range or --tensor would lose the rest of the file");
  }
}

Destination destination_of(const std::string& output, const Settings& settings) {
  struct stat status = {};
  const bool exists = ::stat(output.c_str(), &status) == 0;
  if (output == "-" || named_descriptor(output) || S_ISCHR(status.st_mode)) {
    return Destination::stream;
  }
  if (settings.files.size() == 1 && !settings.recursive) return Destination::file;

  const bool means_file = exists ? !S_ISDIR(status.st_mode) : format_by_suffix(output).has_value();
  if (means_file || settings.wants_part()) {
    throw UsageError("with several inputs or -r, -o takes a folder of whole files; -c joins them");
  }
  if (std::ranges::find(settings.files, "-") != settings.files.end()) {
    throw UsageError("standard input has no name to take in a folder");
  }
  return Destination::folder;
}

Format format_of(const Request& request) {
  const Settings& settings = request.settings;
  if (request.format) return *request.format;
  const bool named = settings.destination == Destination::file;
  return format_by_suffix(named ? *settings.output : "name" + settings.suffix)
      .value_or(Format::vrz);
}

Base open_base(const std::string& path, const Settings& settings) {
  if (path == "-") throw UsageError("--base takes a file or a folder, not standard input");
  if (settings.mode == Mode::compress && settings.format != Format::vrz) {
    throw UsageError(fmt::format("--base needs --format vrz: {} cannot refer to a base",
                                 settings.format == Format::gzip ? "gzip" : "vrz1"));
  }
  const Base base(path);
  for (const auto& file : base.files()) protect_base(file);
  return base;
}

}  // namespace

int run_request(Request& request) {
  Settings& settings = request.settings;
  if (settings.files.empty()) settings.files = {"-"};
  check_modes(settings);

  // A part never takes the whole file's name.
  const bool only_filters = settings.files.size() == 1 && settings.files[0] == "-";
  if (!settings.output && (request.to_standard_output || settings.wants_part() || only_filters)) {
    settings.output = "-";
  }
  if (settings.output && settings.writes_files()) {
    settings.destination = destination_of(*settings.output, settings);
  }
  settings.format = format_of(request);
  instruction_set();  // a bad VORAZ_ISA fails here, once, and no file takes the blame
  if (request.base) settings.base = open_base(*request.base, settings);

  if (settings.writes_files()) return convert_files(settings);
  return settings.mode == Mode::verify ? verify_files(settings) : list_files(settings);
}

}  // namespace voraz::cli
