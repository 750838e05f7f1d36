// Buffered text on standard output. A full disk throws FileError, so that no result is cut short
// in silence. A closed pipe ends the program quietly through SIGPIPE, as `| head` expects.
#pragma once

#include <string_view>

namespace voraz::cli {

void write_standard_output(std::string_view text);

// main() calls this last. It also finds the failures of anything else that wrote to `stdout`.
void flush_standard_output();

}  // namespace voraz::cli
