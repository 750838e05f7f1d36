#pragma once

#include <stdexcept>
#include <string>

#include "voraz/export.h"

namespace voraz {

enum class ErrorKind {
  invalid_argument,  // the call makes no sense, whatever the data
  bad_input,         // a table, code, message or graph breaks a rule, or is ambiguous
  damaged,           // compressed data fails a check
  truncated,         // compressed data ends too soon
  foreign,           // the data is in no format that Voraz reads
  unsupported,       // a newer Voraz wrote it, or this CPU lacks the forced instruction set
  output_too_small,  // the caller's buffer cannot hold the result
  limit,             // a documented limit, or one that the caller set, is exceeded
  not_found,         // no such tensor, vertex, column or byte range
  overflow,          // an exact sum does not fit
  io,                // a file cannot be read or written
  wrong_base,        // the data was compressed against a base, and none or another was given
};

// Every failure of the C++ API, other than std::bad_alloc. The message is meant for people: it
// gives the line or byte, the cause and, where there is one, the remedy.
class VORAZ_API Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}

  [[nodiscard]] ErrorKind kind() const noexcept { return kind_; }

 private:
  ErrorKind kind_;
};

}  // namespace voraz
