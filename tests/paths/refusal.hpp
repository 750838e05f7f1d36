#pragma once

#include <optional>

#include "voraz/error.hpp"

namespace voraz::test {

// The kind of error that the call throws, if any.
template <class Call>
std::optional<ErrorKind> kind_thrown(const Call& call) {
  try {
    call();
  } catch (const Error& error) {
    return error.kind();
  }
  return std::nullopt;
}

}  // namespace voraz::test
