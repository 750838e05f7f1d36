#include "support/report.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <new>
#include <system_error>

#include "support/progress.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {

FileError::FileError(std::string_view name, std::string_view cause, ErrorKind kind)
    : Error(kind, fmt::format("{}: {}", visible(name), cause)) {}

void throw_system_error(std::string_view name, std::string_view action, int code) {
  throw FileError(name,
                  fmt::format("cannot {}: {}", action, std::generic_category().message(code)));
}

namespace {

// Unchecked: the work goes on, even if nobody can be told.
void print_line(const char* prefix, std::string_view text) noexcept {
  erase_progress();
  try {
    std::fprintf(stderr, "%s%s\n", prefix, visible(text).c_str());
  } catch (const std::bad_alloc&) {
    std::fputs("voraz: out of memory\n", stderr);
  }
}

}  // namespace

void print_message(std::string_view line) noexcept { print_line("", line); }

void report(std::string_view message) noexcept { print_line(kReportPrefix, message); }

void report(const std::exception& error) noexcept {
  report(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what());
}

}  // namespace voraz::cli
