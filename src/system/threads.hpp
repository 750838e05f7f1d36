#pragma once

#include "voraz/detail/threads.hpp"

namespace voraz {

inline constexpr unsigned kMaxThreads = 256;

}  // namespace voraz
