// Messages. Code that fails throws; main() prints what reaches it and exits with status 1.
#pragma once

#include <cerrno>
#include <exception>
#include <new>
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
  } catch (const std::bad_alloc&) {
    throw FileError(name, "out of memory", ErrorKind::limit);
  }
}

// The one way to standard error. It prints one line, in which whatever a terminal would obey is
// spelled out, so names go into messages as they are. Safe on several threads.
void print_message(std::string_view line) noexcept;

inline constexpr const char* kReportPrefix = "voraz: ";

// Prints the message after that prefix.
void report(std::string_view message) noexcept;
void report(const std::exception& error) noexcept;

}  // namespace voraz::cli
