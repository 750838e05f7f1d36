#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <string>

#include "commands.hpp"
#include "options/spelling.hpp"
#include "support/descriptor.hpp"
#include "support/report.hpp"
#include "support/signals.hpp"
#include "support/standard_output.hpp"
#include "voraz/compress.hpp"

namespace voraz::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kWrongUsage = 2;

struct Command {
  std::string_view name;
  std::string_view summary;
  Action (*declare)(CommandLine&);
};

constexpr std::array<Command, 6> kCommands = {{
    {"compress", "Compress each FILE to FILE.vrz", declare_compress},
    {"decompress", "Restore .vrz or gzip files", declare_decompress},
    {"verify", "Decode and check files, keeping nothing", declare_verify},
    {"list", "Show the sizes and tensors of files", declare_list},
    {"code", "Design, explain and check optimal prefix codes", declare_code},
    {"paths", "Find shortest paths in a graph", declare_paths},
}};

constexpr const char* kIntroduction = R"(Huffman compression, prefix codes and shortest paths
Usage: voraz COMMAND [OPTIONS] ...
       voraz [-d] [OPTIONS] [FILE...]

Commands:)";

constexpr const char* kFooter =
    R"(Without a command, voraz works like gzip and takes the options of compress and
decompress. With no FILE it filters standard input to standard output.

Examples:
  voraz compress model.safetensors         writes model.safetensors.vrz
  voraz decompress model.safetensors.vrz
  tar -I voraz -cf folder.tar.vrz folder

'voraz COMMAND --help' describes a command. Exit status: 0 for success, 1 for
failure, 2 for wrong usage.)";

int print(std::string_view text) {
  write_standard_output(text);
  return 0;
}

int run_command(const Command& command, std::span<char*> arguments) {
  CommandLine line(std::string(command.name), std::string(command.summary));
  const Action action = command.declare(line);
  return line.parse(arguments.subspan(1)) ? action() : print(line.help());
}

// A word that is no file is reported like any missing file, unless it was meant as a command.
void refuse_lost_command(const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    for (const Command& command : kCommands) {
      const bool exact = word == command.name;
      const bool near = &word == words.data() && is_nearly(word, command.name);
      if (!(exact || near) || ::access(word.c_str(), F_OK) == 0) continue;
      if (exact) throw UsageError("the command comes first, before any option or file");
      throw UsageError(
          fmt::format("'{}' is no command and no file; did you mean '{}'?", word, command.name));
    }
  }
}

int run_without_command(std::span<char*> arguments) {
  std::string introduction = kIntroduction;
  for (const Command& command : kCommands) {
    introduction += fmt::format("\n  {:28}{}", command.name, command.summary);
  }
  CommandLine line("", introduction);
  bool wants_version = false;
  line.flag("-V,--version", wants_version, "Show the version and the kernel set in use");
  line.footer(kFooter);
  const Action action = declare_no_command(line);

  if (!line.parse(arguments)) return print(line.help());
  if (wants_version) {
    return print(fmt::format("voraz {} ({} kernels)\n", version(), instruction_set()));
  }
  refuse_lost_command(line.bare_words());
  if (arguments.size() > 1 || ::isatty(STDIN_FILENO) == 0) return action();
  std::fputs(line.help().c_str(), stderr);
  return kWrongUsage;
}

int run(std::span<char*> arguments) {
  const std::string_view first = arguments.size() > 1 ? arguments[1] : "";
  const auto* command = std::ranges::find(kCommands, first, &Command::name);
  const bool named = command != kCommands.end();
  try {
    return named ? run_command(*command, arguments) : run_without_command(arguments);
  } catch (const UsageError& error) {
    report(error);
    print_message(named ? fmt::format("Try 'voraz {} --help'.", first) : "Try 'voraz --help'.");
    return kWrongUsage;
  }
}

}  // namespace
}  // namespace voraz::cli

int main(int argc, char** argv) {
  using namespace voraz::cli;
  try {
    reserve_standard_descriptors();
    install_signal_handlers();
    const int status = run({argv, static_cast<std::size_t>(argc)});
    flush_standard_output();
    return status;
  } catch (const std::exception& error) {
    report(error);
    return kFailure;
  }
}
