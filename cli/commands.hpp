#pragma once

#include <functional>
#include <stdexcept>

namespace CLI {
class App;
}

namespace voraz::cli {

// What the parsed command line asks for. Returns the exit status.
using Action = std::function<int()>;

// A misuse that the argument parser cannot see. Ends the program with status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Each declares its subcommands, which set `action` when they are chosen.
void add_codec_commands(CLI::App& app, Action& action);
void add_code_command(CLI::App& app, Action& action);
void add_paths_command(CLI::App& app, Action& action);

}  // namespace voraz::cli
