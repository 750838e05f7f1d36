// No exception crosses the C API.
#pragma once

#include <new>

#include "voraz/error.hpp"
#include "voraz/voraz.h"

namespace voraz::frame {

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

}  // namespace voraz::frame
