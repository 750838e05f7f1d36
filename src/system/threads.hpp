#pragma once

#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <thread>

namespace voraz {

inline constexpr unsigned kMaxThreads = 256;

// The number of threads for a request, where 0 means every core that this process may run on.
inline unsigned thread_count(unsigned requested) {
#ifdef __linux__
  cpu_set_t allowed;
  if (requested == 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    requested = static_cast<unsigned>(CPU_COUNT(&allowed));
  }
#endif
  if (requested == 0) requested = std::thread::hardware_concurrency();
  return std::clamp(requested, 1U, kMaxThreads);
}

}  // namespace voraz
