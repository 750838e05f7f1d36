// The command lines of compress, decompress, verify, list, and of voraz without a command.
#include <fmt/core.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <memory>

#include "codec/settings.hpp"
#include "commands.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

constexpr unsigned kMaxThreads = 1024;

// An option whose value goes through `parse`, which returns an empty optional to refuse it.
template <class Value, class Parse>
CLI::Option* add_parsed(CLI::App& app, const std::string& names, const std::string& placeholder,
                        Value& value, Parse parse, const std::string& expected,
                        const std::string& help) {
  const auto store = [&value, parse, expected, names](const std::string& text) {
    const auto parsed = parse(text);
    if (!parsed) {
      throw UsageError(fmt::format("{} takes {}, not '{}'", names, expected, visible(text)));
    }
    value = *parsed;
  };
  return app.add_option_function<std::string>(names, store, help)->option_text(placeholder);
}

std::optional<unsigned> parse_threads(const std::string& text) {
  unsigned count = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, count);
  if (result.ec != std::errc() || result.ptr != end || count > kMaxThreads) return std::nullopt;
  return count;
}

std::optional<Format> parse_format(const std::string& text) {
  if (text == "vrz") return Format::vrz;
  if (text == "gzip" || text == "gz") return Format::gzip;
  return std::nullopt;
}

std::optional<std::string> parse_path(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

CLI::Option* add_files(CLI::App& app, Settings& settings, const std::string& help) {
  // With its usual open-ended list, CLI11 would read the name "[a,b]" as two files and stop at a
  // later "--". A list that is never long enough takes every name as it is.
  return app.add_option("FILE", settings.files, help)
      ->expected(CLI::detail::expected_max_vector_size, CLI::detail::expected_max_vector_size)
      ->allow_extra_args(false)
      ->take_all()
      ->option_text("...");
}

void add_threads(CLI::App& app, Settings& settings) {
  add_parsed(app, "-T,--threads", "N", settings.threads, parse_threads,
             fmt::format("a number from 0 to {}", kMaxThreads),
             "Use N threads (default and 0: every usable core)")
      ->take_last();
}

void add_max_size(CLI::App& app, Settings& settings) {
  add_parsed(app, "--max-size", "SIZE", settings.max_size, parse_size,
             "a size such as 4096, 64K or 2G", "Refuse to restore more than SIZE, such as 2G");
}

void add_output_options(CLI::App& app, Settings& settings) {
  add_files(app, settings, "Files to read; none or - is standard input");
  auto* output = add_parsed(app, "-o,--output", "OUT", settings.output, parse_path, "a file name",
                            "Write to OUT");
  auto* to_stdout =
      app.add_flag("-c,--stdout", settings.to_standard_output, "Write to standard output");
  app.add_flag("-f,--force", settings.force, "Overwrite existing files");
  auto* keep = app.add_flag("-k,--keep")->description("Keep each source (the default)");
  auto* remove =
      app.add_flag("--rm", settings.remove_source, "Remove each source once its output is on disk");
  to_stdout->excludes(output);
  remove->excludes(keep);
  for (auto* flag : {to_stdout, keep, remove}) flag->option_text(" ");  // hides "Excludes: ..."
  app.add_flag("-q,--quiet", settings.quiet, "Print errors only");
  app.add_flag("-v,--verbose", settings.verbose, "Print the summary in a pipeline too");
  add_threads(app, settings);
}

void add_compress_options(CLI::App& app, Settings& settings) {
  add_parsed(app, "--format", "vrz|gzip", settings.format, parse_format, "vrz or gzip",
             "Default: vrz, or gzip if OUT ends in .gz or .tgz");
  const auto store_element = [&settings](const std::string& name) {
    try {
      settings.element = parse_element(name);
    } catch (const Error& error) {
      throw UsageError(fmt::format("--dtype: {}", error.what()));
    }
  };
  app.add_option_function<std::string>("--dtype", store_element,
                                       "Element type, such as bf16, f32, i16be or u8\n"
                                       "(default: recognised from the content)")
      ->option_text("TYPE");
}

void add_decompress_options(CLI::App& app, Settings& settings) {
  auto* range =
      add_parsed(app, "--range", "OFFSET:LENGTH", settings.range, parse_range,
                 "OFFSET:LENGTH in bytes, such as 4096:512 or 1G:64K", "Restore only these bytes");
  app.add_option_function<std::string>(
         "--tensor", [&settings](const std::string& name) { settings.tensor = name; },
         "Restore only this tensor's bytes")
      ->option_text("NAME")
      ->excludes(range);
  add_max_size(app, settings);
}

void check_outputs(const Settings& settings) {
  if (settings.output && settings.files.size() > 1) {
    throw UsageError("-o takes one input; use -c to join several, or leave it out");
  }
  if (settings.wants_part() && settings.remove_source) {
    throw UsageError("--rm with --range or --tensor would lose the rest of the file");
  }
}

bool exists(const std::string& path) { return path == "-" || ::access(path.c_str(), F_OK) == 0; }

// gzip's command line, which `tar -I` relies on. It passes the same options in both directions.
void check_without_command(const CLI::App& app, const Settings& settings) {
  if (app.parse_order().empty() && ::isatty(STDIN_FILENO) == 1) {
    throw CLI::CallForHelp();
  }
  if (settings.decompress) return;
  if (!settings.files.empty() && !exists(settings.files.front())) {
    throw UsageError(fmt::format("'{}' is no command and no file", visible(settings.files[0])));
  }
  if (settings.wants_part()) throw UsageError("--range and --tensor need -d");
}

using Command = int (*)(const Settings&);

Action make_action(Command command, const std::shared_ptr<Settings>& settings) {
  if (settings->files.empty()) settings->files = {"-"};
  check_outputs(*settings);
  return [command, settings] { return command(*settings); };
}

}  // namespace

void add_codec_commands(CLI::App& app, Action& action) {
  // Only one command is ever parsed, so they can all fill the same settings.
  const auto settings = std::make_shared<Settings>();
  const auto add_command = [&](const char* name, const char* help, Command command) -> CLI::App& {
    return *app.add_subcommand(name, help)->callback([&action, command, settings] {
      action = make_action(command, settings);
    });
  };

  CLI::App& compress = add_command("compress", "Compress each FILE to FILE.vrz", compress_files);
  add_output_options(compress, *settings);
  add_compress_options(compress, *settings);

  CLI::App& decompress = add_command("decompress", "Restore .vrz or gzip files", decompress_files);
  add_output_options(decompress, *settings);
  add_decompress_options(decompress, *settings);
  decompress.footer("--range and --tensor write to standard output, unless -o is given.");

  CLI::App& verify = add_command("verify", "Decode and check files, keeping nothing", verify_files);
  add_files(verify, *settings, "Files to check; - is standard input")->required();
  verify.add_flag("-q,--quiet", settings->quiet, "Print errors only");
  add_threads(verify, *settings);
  add_max_size(verify, *settings);

  CLI::App& list = add_command("list", "Show the sizes and tensors of files", list_files);
  add_files(list, *settings, "Files to describe; - is standard input")->required();
  list.add_flag("--json", settings->json, "Print a JSON array with an object for each file");
  add_max_size(list, *settings);

  app.add_flag("-d,--decompress", settings->decompress, "Decompress, when no command is given");
  app.option_defaults()->group("");  // the commands' own help describes these
  add_output_options(app, *settings);
  add_compress_options(app, *settings);
  add_decompress_options(app, *settings);
  app.option_defaults()->group("Options");
  app.callback([&app, &action, settings] {
    if (app.get_subcommands().empty()) {
      check_without_command(app, *settings);
      action = make_action(settings->decompress ? decompress_files : compress_files, settings);
    } else if (!app.parse_order().empty()) {
      const CLI::Option& stray = *app.parse_order().front();
      throw UsageError(stray.get_positional()
                           ? fmt::format("unexpected argument '{}'", visible(stray.results()[0]))
                           : "the command comes first, before any option");
    }
  });
}

}  // namespace voraz::cli
