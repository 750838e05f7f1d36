// The command lines of compress, decompress, verify, list, and of voraz without a command.
#include <fmt/core.h>

#include <memory>

#include "codec/request.hpp"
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
    value = *parsed;  // NOLINT(bugprone-optional-value-conversion): not every Value is optional
  };
  return line.value(names, placeholder, store, help);
}

template <class Value>
std::function<void()> setting(Value& variable, Value value) {
  return [&variable, value] { variable = value; };
}

void do_nothing() {}

std::optional<Format> parse_format(const std::string& text) {
  if (text == "vrz") return Format::vrz;
  if (text == "vrz1") return Format::vrz1;
  if (text == "gzip" || text == "gz") return Format::gzip;
  return std::nullopt;
}

std::optional<std::string> parse_path(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(text);
}

std::optional<std::string> parse_suffix(const std::string& text) {
  return text.find('/') == std::string::npos ? parse_path(text) : std::nullopt;
}

// zstd's levels go on to 22.
int parse_level(const std::string& digits) {
  const std::size_t first = digits.find_first_not_of('0');
  if (first == std::string::npos) throw UsageError("unknown option -0; the levels are -1 to -9");
  return first + 1 < digits.size() ? kBestLevel : digits[first] - '0';
}

// Returns the operands.
Option& add_input_options(CommandLine& line, Request& request, const char* files_help) {
  Settings& settings = request.settings;
  line.flag("-r,--recursive", settings.recursive, "Take the files in folders, and below");
  line.flag("--follow-links", settings.follow_links, "With -r, read every link to a file");
  add_parsed(line, "-S,--suffix", "SUFFIX", settings.suffix, parse_suffix,
             "the ending of a file name", "Compressed files end in SUFFIX")
      .repeatable();
  add_parsed(line, "--base", "FILE|FOLDER", request.base, parse_path, "a file or a folder",
             "Only the differences from this base are stored");
  line.flag("-q,--quiet", settings.quiet, "Print errors only").also("--silent");
  const auto store = [&settings](const std::string& path) { settings.files.push_back(path); };
  return line.value("FILE", "", store, files_help).repeatable();
}

void add_threads(CommandLine& line, Settings& settings) {
  line.threads(settings.threads).also("-p,--processes");
  line.flag("--single-thread", setting(settings.threads, 1U), "").hidden();
}

void add_max_size(CommandLine& line, Settings& settings) {
  add_parsed(line, "--max-size", "SIZE", settings.max_size, parse_size,
             "a size such as 4096, 64K or 2G", "Refuse to restore more than SIZE, such as 2G");
}

void add_output_options(CommandLine& line, Request& request) {
  Settings& settings = request.settings;
  const Option& output =
      add_parsed(line, "-o,--output", "OUT", settings.output, parse_path, "a file name",
                 "Write to OUT; with several inputs or -r, a folder");
  line.flag("-c,--stdout", request.to_standard_output, "Write to standard output")
      .also("--to-stdout")
      .excludes(output);
  line.flag("-f,--force", settings.force, "Overwrite existing files");
  const Option& keep = line.flag("-k,--keep", do_nothing, "Keep each source (the default)");
  line.flag("--rm", settings.remove_source, "Remove each source once its output is on disk")
      .excludes(keep);
  line.flag("--synchronous", settings.synchronous, "Wait until each output is on disk").also("-Y");
  line.flag("-v,--verbose", settings.verbose, "Print each summary, in a pipeline and with -r too");
  // No name is ever stored or obeyed, and times go from file to file.
  line.flag("-n,--no-name,-N,--name", do_nothing, "").hidden();
  add_input_options(line, request, "Files to read; none or - is standard input");
  add_threads(line, settings);
}

void add_compress_options(CommandLine& line, Request& request) {
  Settings& settings = request.settings;
  const auto store_level = [&settings](const std::string& text) {
    settings.level = parse_level(text);
  };
  line.digits("-1 ... -9", store_level, "The level: 1 to 3 are --fast, and 7 to 9 --best");
  line.flag("--fast", setting(settings.level, kFastestLevel), "Faster, and slightly larger")
      .ignores_number();
  line.flag("--best", setting(settings.level, kBestLevel), "Slower to compress, and never larger");
  line.flag("--ultra", do_nothing, "").hidden();  // zstd wants it with levels above 19
  add_parsed(line, "--format", "vrz|vrz1|gzip", request.format, parse_format, "vrz, vrz1 or gzip",
             "Default: vrz, or gzip if OUT ends in .gz or .tgz\nRelease 1.0 reads vrz1");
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
  const Option& tensor =
      line.text("--tensor", "NAME", settings.tensor, "Restore only this tensor's bytes")
          .excludes(range);
  line.flag("--recover", settings.recover, "Restore what is intact, with zeros for what is lost")
      .excludes(range, tensor);
  line.flag("--no-sparse", setting(settings.sparse, false), "Write zeros out, and leave no holes");
  line.flag("--sparse", settings.sparse, "").hidden();
  add_max_size(line, settings);
}

std::shared_ptr<Request> make_request(Mode mode) {
  auto request = std::make_shared<Request>();
  request->settings.mode = mode;
  return request;
}

Action running(const std::shared_ptr<Request>& request) {
  return [request] { return run_request(*request); };
}

}  // namespace

Action declare_compress(CommandLine& line) {
  const auto request = make_request(Mode::compress);
  add_output_options(line, *request);
  add_compress_options(line, *request);
  return running(request);
}

Action declare_decompress(CommandLine& line) {
  const auto request = make_request(Mode::decompress);
  add_output_options(line, *request);
  add_decompress_options(line, request->settings);
  line.footer("--range and --tensor write to standard output, unless -o is given.");
  return running(request);
}

Action declare_verify(CommandLine& line) {
  const auto request = make_request(Mode::verify);
  add_input_options(line, *request, "Files to check; - is standard input").required();
  add_threads(line, request->settings);
  add_max_size(line, request->settings);
  return running(request);
}

Action declare_list(CommandLine& line) {
  const auto request = make_request(Mode::list);
  line.flag("--json", request->settings.json, "Print a JSON array with an object for each file");
  add_input_options(line, *request, "Files to describe; - is standard input").required();
  add_max_size(line, request->settings);
  return running(request);
}

// `tar -I` relies on this line, and passes the same options in both directions.
Action declare_no_command(CommandLine& line) {
  const auto request = make_request(Mode::compress);
  Settings& settings = request->settings;
  // As in gzip, -d and -z do not undo -t or -l, so these never write.
  const auto direction = [&settings](Mode mode) {
    return [&settings, mode] { settings.mode = settings.writes_files() ? mode : settings.mode; };
  };
  line.flag("-d,--decompress", direction(Mode::decompress), "Decompress, when no command is given")
      .also("--uncompress");
  line.flag("-z,--compress", direction(Mode::compress), "Compress (the default)");
  line.flag("-t,--test", setting(settings.mode, Mode::verify), "Verify, in silence unless -v");
  line.flag("-l,--list", setting(settings.mode, Mode::list), "List");
  line.heading("");  // the commands' own help describes these
  add_output_options(line, *request);
  add_compress_options(line, *request);
  add_decompress_options(line, settings);
  return [request, &settings] {
    if (settings.mode == Mode::verify && !settings.verbose) settings.quiet = true;
    return run_request(*request);
  };
}

}  // namespace voraz::cli
