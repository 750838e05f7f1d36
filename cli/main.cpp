#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cstdio>
#include <memory>
#include <string>

#include "commands.hpp"
#include "support/descriptor.hpp"
#include "support/report.hpp"
#include "support/signals.hpp"
#include "support/standard_output.hpp"
#include "voraz/compress.hpp"

namespace voraz::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kWrongUsage = 2;

constexpr const char* kUsage = R"(Usage: voraz COMMAND [OPTIONS] ...
       voraz [-d] [OPTIONS] [FILE...]
)";

constexpr const char* kFooter =
    R"(Without a command, voraz works like gzip and takes the options of compress and
decompress. With no FILE it filters standard input to standard output.

Examples:
  voraz compress model.safetensors         writes model.safetensors.vrz
  voraz decompress model.safetensors.vrz
  tar -I voraz -cf folder.tar.vrz folder

'voraz COMMAND --help' describes a command. Exit status: 0 for success, 1 for
failure, 2 for wrong usage.)";

class HelpFormatter : public CLI::Formatter {
 public:
  std::string make_usage(const CLI::App* app, std::string name) const override {
    return app->get_parent() == nullptr ? kUsage : Formatter::make_usage(app, std::move(name));
  }
};

std::string version_line() {
  return fmt::format("voraz {} ({} kernels)", version(), instruction_set());
}

std::string help_hint(const CLI::App& app) {
  const auto chosen = app.get_subcommands();
  return fmt::format("Try 'voraz {}--help'.", chosen.empty() ? "" : chosen[0]->get_name() + " ");
}

int run(int argc, char** argv) {
  CLI::App app("Huffman compression, prefix codes and shortest paths", "voraz");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("-V,--version", version_line, "Show the version and the kernel set in use");
  app.require_subcommand(0, 1);
  app.group("Commands");

  Action action;
  add_codec_commands(app, action);
  add_code_command(app, action);
  add_paths_command(app, action);
  app.footer(kFooter);  // last, or the commands would inherit it

  try {
    app.parse(argc, argv);
    return action();
  } catch (const CLI::CallForVersion& request) {
    write_standard_output(fmt::format("{}\n", request.what()));
    return 0;
  } catch (const CLI::CallForHelp&) {
    if (argc > 1) {
      write_standard_output(app.help());
      return 0;
    }
    std::fputs(app.help().c_str(), stderr);  // `voraz` alone, on a terminal
  } catch (const CLI::ParseError& error) {
    report(fmt::format("{}\n{}", error.what(), help_hint(app)));
  } catch (const UsageError& error) {
    report(fmt::format("{}\n{}", error.what(), help_hint(app)));
  }
  return kWrongUsage;
}

}  // namespace
}  // namespace voraz::cli

int main(int argc, char** argv) {
  using namespace voraz::cli;
  try {
    reserve_standard_descriptors();
    install_signal_handlers();
    const int status = run(argc, argv);
    flush_standard_output();
    return status;
  } catch (const std::exception& error) {
    report(error);
    return kFailure;
  }
}
