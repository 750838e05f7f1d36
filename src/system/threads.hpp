#pragma once

#include "voraz/threads.hpp"

namespace voraz {

inline constexpr unsigned kMaxThreads = 256;

}  // namespace voraz
