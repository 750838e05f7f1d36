// No exception crosses the C API.
#pragma once

#include <array>
#include <cstdio>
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

// It has a fixed size, so that it can say that memory has run out.
using Message = std::array<char, 1024>;

template <class Call>
voraz_status guarded(Call&& call, Message* message = nullptr) noexcept {
  const auto fail = [message](voraz_status status, const char* text) {
    if (message != nullptr) std::snprintf(message->data(), message->size(), "%s", text);
    return status;
  };
  try {
    call();
    return VORAZ_OK;
  } catch (const Error& error) {
    return fail(status_of(error.kind()), error.what());
  } catch (const std::exception&) {
    return fail(VORAZ_OUT_OF_MEMORY, "out of memory");  // bad_alloc or length_error
  }
}

inline bool is_buffer(const void* data, std::size_t size) { return data != nullptr || size == 0; }

}  // namespace voraz::api
