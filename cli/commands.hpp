#pragma once

#include <functional>

#include "options/command_line.hpp"

namespace voraz::cli {

// Carries out a command, once its line has been parsed. Returns the exit status.
using Action = std::function<int()>;

// Each declares the options of one command, and returns the action that owns their values.
Action declare_compress(CommandLine& line);
Action declare_decompress(CommandLine& line);
Action declare_verify(CommandLine& line);
Action declare_list(CommandLine& line);
Action declare_code(CommandLine& line);
Action declare_paths(CommandLine& line);
// Without a command, voraz takes gzip's line.
Action declare_no_command(CommandLine& line);

}  // namespace voraz::cli
