// The threads that Voraz works on, for the command and the Python package. Not part of the stable
// API. Both libraries have these functions.
#pragma once

#include <cstddef>
#include <functional>

#include "voraz/export.h"

namespace voraz {

// The number of threads that a request gets. 0 asks for every core that this process may run on.
// Under a limit on memory (ulimit -v or -d) it is as many as fit, if each needs `bytes_each`.
VORAZ_API unsigned thread_count(unsigned requested, std::size_t bytes_each = 0);

// Calls `task` with each index below `count`, on several threads at once. What it returns, unless
// empty, is then called on the caller's thread in the order of the indexes. Only a few tasks per
// thread are in flight. The first exception in that order ends the run and reaches the caller.
VORAZ_API void run_in_order(std::size_t count, unsigned threads,
                            const std::function<std::function<void()>(std::size_t index)>& task);

}  // namespace voraz
