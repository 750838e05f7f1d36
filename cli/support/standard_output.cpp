#include "support/standard_output.hpp"

#include <unistd.h>

#include <cstdio>

#include "support/guard.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

[[noreturn]] void fail(int code) {
  std::clearerr(stdout);  // so that one failure is reported once
  throw_system_error("standard output", "write", code);
}

}  // namespace

void write_standard_output(std::string_view text) {
  static bool checked = false;
  if (struct stat status = {}; !checked && ::fstat(STDOUT_FILENO, &status) == 0) {
    refuse_input_as_output(status);
    checked = true;
  }
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) fail(errno);
}

void flush_standard_output() {
  if (std::fflush(stdout) != 0) fail(errno);
  if (std::ferror(stdout) != 0) fail(EIO);
}

}  // namespace voraz::cli
