// Runs the commands that still declare their options to CLI11.
#include <CLI/CLI.hpp>

#include "commands.hpp"
#include "support/standard_output.hpp"

namespace voraz::cli {

[[gnu::weak]] void add_code_command(CLI::App& /*app*/, Action& /*action*/) {}
[[gnu::weak]] void add_paths_command(CLI::App& /*app*/, Action& /*action*/) {}
[[gnu::weak]] Action declare_code(CommandLine& /*line*/) { return {}; }
[[gnu::weak]] Action declare_paths(CommandLine& /*line*/) { return {}; }

int run_with_cli11(std::span<char*> arguments) {
  CLI::App app("", "voraz");
  Action action;
  add_code_command(app, action);
  add_paths_command(app, action);
  try {
    app.parse(static_cast<int>(arguments.size()), arguments.data());
  } catch (const CLI::CallForHelp&) {
    write_standard_output(app.help());
    return 0;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  return action();
}

}  // namespace voraz::cli
