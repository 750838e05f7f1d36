#include "support/report.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <new>
#include <system_error>

#include "voraz/text.hpp"

namespace voraz::cli {

FileError::FileError(std::string_view name, std::string_view cause, ErrorKind kind)
    : Error(kind, fmt::format("{}: {}", visible(name), cause)) {}

void throw_system_error(std::string_view name, std::string_view action, int code) {
  throw FileError(name,
                  fmt::format("cannot {}: {}", action, std::generic_category().message(code)));
}

void report(std::string_view message) noexcept {
  std::fprintf(stderr, "voraz: %.*s\n", static_cast<int>(message.size()), message.data());
}

void report(const std::exception& error) noexcept {
  report(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what());
}

}  // namespace voraz::cli
