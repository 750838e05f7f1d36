// The command lines of compress, decompress, verify, list, and of voraz without a command.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <memory>

#include "codec/settings.hpp"
#include "commands.hpp"

namespace voraz::cli {
namespace {

// An option whose value goes through `parse`, which returns an empty optional to refuse it.
template <class Value, class Parse>
Option& add_parsed(CommandLine& line, const char* names, const char* placeholder, Value& value,
                   Parse parse, const char* expected, const char* help) {
  const auto store = [&value, parse, expected, names](const std::string& text) {
    const auto parsed = parse(text);
    if (!parsed) refuse_value(names, expected, text);
    value = *parsed;
  };
  return line.value(names, placeholder, store, help);
}

std::optional<Format> parse_format(const std::string& text) {
  if (text == "vrz") return Format::vrz;
  if (text == "gzip" || text == "gz") return Format::gzip;
  return std::nullopt;
}

std::optional<std::string> parse_path(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

Option& add_files(CommandLine& line, Settings& settings, const char* help) {
  const auto store = [&settings](const std::string& path) { settings.files.push_back(path); };
  return line.value("FILE", "", store, help).repeatable();
}

void add_max_size(CommandLine& line, Settings& settings) {
  add_parsed(line, "--max-size", "SIZE", settings.max_size, parse_size,
             "a size such as 4096, 64K or 2G", "Refuse to restore more than SIZE, such as 2G");
}

void add_output_options(CommandLine& line, Settings& settings) {
  add_files(line, settings, "Files to read; none or - is standard input");
  const Option& output = add_parsed(line, "-o,--output", "OUT", settings.output, parse_path,
                                    "a file name", "Write to OUT");
  line.flag("-c,--stdout", settings.to_standard_output, "Write to standard output")
      .excludes(output);
  line.flag("-f,--force", settings.force, "Overwrite existing files");
  const Option& keep = line.flag(
      "-k,--keep", [] {}, "Keep each source (the default)");
  line.flag("--rm", settings.remove_source, "Remove each source once its output is on disk")
      .excludes(keep);
  line.flag("-q,--quiet", settings.quiet, "Print errors only");
  line.flag("-v,--verbose", settings.verbose, "Print the summary in a pipeline too");
  line.threads(settings.threads);
}

void add_compress_options(CommandLine& line, Settings& settings) {
  add_parsed(line, "--format", "vrz|gzip", settings.format, parse_format, "vrz or gzip",
             "Default: vrz, or gzip if OUT ends in .gz or .tgz");
  const auto store_element = [&settings](const std::string& name) {
    try {
      settings.element = parse_element(name);
    } catch (const Error& error) {
      throw UsageError(fmt::format("--dtype: {}", error.what()));
    }
  };
  line.value("--dtype", "TYPE", store_element,
             "Element type, such as bf16, f32, i16be or u8\n"
             "(default: recognised from the content)");
}

void add_decompress_options(CommandLine& line, Settings& settings) {
  const Option& range =
      add_parsed(line, "--range", "OFFSET:LENGTH", settings.range, parse_range,
                 "OFFSET:LENGTH in bytes, such as 4096:512 or 1G:64K", "Restore only these bytes");
  line.text("--tensor", "NAME", settings.tensor, "Restore only this tensor's bytes")
      .excludes(range);
  add_max_size(line, settings);
}

int run(int (*command)(const Settings&), Settings& settings) {
  if (settings.files.empty()) settings.files = {"-"};
  if (settings.output && settings.files.size() > 1) {
    throw UsageError("-o takes one input; use -c to join several, or leave it out");
  }
  if (settings.wants_part() && settings.remove_source) {
    throw UsageError("--rm with --range or --tensor would lose the rest of the file");
  }
  return command(settings);
}

bool exists(const std::string& path) { return path == "-" || ::access(path.c_str(), F_OK) == 0; }

}  // namespace

Action declare_compress(CommandLine& line) {
  const auto settings = std::make_shared<Settings>();
  add_output_options(line, *settings);
  add_compress_options(line, *settings);
  return [settings] { return run(compress_files, *settings); };
}

Action declare_decompress(CommandLine& line) {
  const auto settings = std::make_shared<Settings>();
  add_output_options(line, *settings);
  add_decompress_options(line, *settings);
  line.footer("--range and --tensor write to standard output, unless -o is given.");
  return [settings] { return run(decompress_files, *settings); };
}

Action declare_verify(CommandLine& line) {
  const auto settings = std::make_shared<Settings>();
  add_files(line, *settings, "Files to check; - is standard input").required();
  line.flag("-q,--quiet", settings->quiet, "Print errors only");
  line.threads(settings->threads);
  add_max_size(line, *settings);
  return [settings] { return run(verify_files, *settings); };
}

Action declare_list(CommandLine& line) {
  const auto settings = std::make_shared<Settings>();
  add_files(line, *settings, "Files to describe; - is standard input").required();
  line.flag("--json", settings->json, "Print a JSON array with an object for each file");
  add_max_size(line, *settings);
  return [settings] { return run(list_files, *settings); };
}

// `tar -I` relies on this line, and passes the same options in both directions.
Action declare_no_command(CommandLine& line, const std::vector<std::string_view>& commands) {
  const auto settings = std::make_shared<Settings>();
  line.flag("-d,--decompress", settings->decompress, "Decompress, when no command is given");
  line.heading("");  // the commands' own help describes these
  add_output_options(line, *settings);
  add_compress_options(line, *settings);
  add_decompress_options(line, *settings);
  return [settings, commands] {
    for (const std::string& file : settings->files) {
      if (std::ranges::find(commands, file) != commands.end()) {
        throw UsageError("the command comes first, before any option or file");
      }
    }
    if (settings->decompress) return run(decompress_files, *settings);
    if (!settings->files.empty() && !exists(settings->files.front())) {
      throw UsageError(fmt::format("'{}' is no command and no file", settings->files.front()));
    }
    if (settings->wants_part()) throw UsageError("--range and --tensor need -d");
    return run(compress_files, *settings);
  };
}

}  // namespace voraz::cli
