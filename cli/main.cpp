#include <CLI/CLI.hpp>
#include <cstdio>

#include "commands.hpp"

int main(int argc, char** argv) {
  try {
    CLI::App app("Huffman compression, prefix codes and shortest paths", "voraz");
    voraz::cli::Action action = [] { return 2; };
    try {
      app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app.exit(error) == 0 ? 0 : 2;
    }
    return action();
  } catch (const voraz::cli::UsageError& error) {
    std::fprintf(stderr, "voraz: %s\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "voraz: %s\n", error.what());
    return 1;
  }
}
