// Messages. Code that fails throws; main() prints what reaches it and exits with status 1.
#pragma once

#include <cerrno>
#include <exception>
#include <string_view>

#include "voraz/error.hpp"

namespace voraz::cli {

// A failure whose message already names its file: "NAME: CAUSE".
class FileError : public Error {
 public:
  FileError(std::string_view name, std::string_view cause, ErrorKind kind = ErrorKind::io);
};

// Throws "NAME: cannot ACTION: the system's words for `code`".
[[noreturn]] void throw_system_error(std::string_view name, std::string_view action,
                                     int code = errno);

// Returns work(). The library does not know which file it is reading, so its errors gain the name.
template <class Work>
decltype(auto) naming_errors(std::string_view name, const Work& work) {
  try {
    return work();
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    throw FileError(name, error.what(), error.kind());
  }
}

// Prints "voraz: MESSAGE" and a line end to standard error.
void report(std::string_view message) noexcept;
void report(const std::exception& error) noexcept;

}  // namespace voraz::cli
