#pragma once

#include <optional>
#include <string>

#include "codec/settings.hpp"

namespace voraz::cli {

// A command line as it was typed, before its options have been weighed against each other.
struct Request {
  Settings settings;
  std::optional<Format> format;
  std::optional<std::string> base;
  bool to_standard_output = false;
};

// Completes the settings and runs the command. Throws UsageError if they make no sense together.
int run_request(Request& request);

}  // namespace voraz::cli
