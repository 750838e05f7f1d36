#pragma once

#include <cstdio>
#include <cstdlib>
#include <source_location>

namespace voraz::fuzz {

inline void require(bool condition, std::source_location where = std::source_location::current()) {
  if (condition) return;
  std::fprintf(stderr, "%s:%u: the check failed\n", where.file_name(), where.line());
  std::abort();
}

}  // namespace voraz::fuzz
