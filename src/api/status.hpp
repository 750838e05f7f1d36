// No exception crosses the C API.
#pragma once

#include <new>

#include "voraz/error.hpp"
#include "voraz/voraz.h"

namespace voraz::api {

inline voraz_status status_of(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::output_too_small:
      return VORAZ_OUTPUT_TOO_SMALL;
    case ErrorKind::damaged:
      return VORAZ_DAMAGED;
    case ErrorKind::truncated:
      return VORAZ_TRUNCATED;
    case ErrorKind::foreign:
      return VORAZ_FOREIGN;
    case ErrorKind::unsupported:
      return VORAZ_UNSUPPORTED;
    case ErrorKind::wrong_base:
      return VORAZ_WRONG_BASE;
    case ErrorKind::limit:
      return VORAZ_LIMIT;
    case ErrorKind::not_found:
      return VORAZ_NOT_FOUND;
    case ErrorKind::bad_input:
      return VORAZ_AMBIGUOUS;
    case ErrorKind::io:
      return VORAZ_IO;
    default:
      return VORAZ_INVALID_ARGUMENT;
  }
}

template <class Call>
voraz_status guarded(Call&& call) noexcept {
  try {
    call();
    return VORAZ_OK;
  } catch (const Error& error) {
    return status_of(error.kind());
  } catch (const std::exception&) {
    return VORAZ_OUT_OF_MEMORY;  // bad_alloc or length_error
  }
}

inline bool is_buffer(const void* data, std::size_t size) { return data != nullptr || size == 0; }

}  // namespace voraz::api
