#include "system/threads.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <thread>

namespace voraz {
namespace {

// glibc sets this much address space aside for each thread that allocates, and never returns it.
constexpr std::uint64_t kArenaSize = std::uint64_t{64} << 20;
// What a thread is taken to allocate, besides what its caller declares.
constexpr std::uint64_t kSundries = std::uint64_t{16} << 20;

// The columns of /proc/self/statm that count towards each limit.
constexpr unsigned kMappedColumn = 0;
constexpr unsigned kDataColumn = 5;

unsigned usable_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
    return std::thread::hardware_concurrency();
  }
  return static_cast<unsigned>(CPU_COUNT(&allowed));
}

std::uint64_t stack_size() {
  pthread_attr_t defaults;
  std::size_t size = 0;
  if (pthread_attr_init(&defaults) != 0) return 0;
  pthread_attr_getstacksize(&defaults, &size);
  pthread_attr_destroy(&defaults);
  return size;
}

// 0 where /proc is not mounted.
std::uint64_t bytes_in_use(unsigned column) {
  char line[128] = {};
  const int descriptor = ::open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return 0;
  const bool was_read = ::read(descriptor, line, sizeof line - 1) > 0;
  ::close(descriptor);
  std::uint64_t pages = 0;
  char* next = line;
  for (unsigned i = 0; was_read && i <= column; ++i) pages = std::strtoull(next, &next, 10);
  return pages * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
}

// Further threads may take half of what is free. The rest is left to the caller and its results.
std::uint64_t threads_that_fit(int resource, unsigned column, std::uint64_t bytes_each) {
  rlimit limit = {};
  if (::getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kMaxThreads;
  const std::uint64_t free = limit.rlim_cur - std::min(limit.rlim_cur, bytes_in_use(column));
  return 1 + free / 2 / (bytes_each + kSundries + stack_size());
}

}  // namespace

unsigned thread_count(unsigned requested, std::size_t bytes_each) {
  const unsigned wanted = std::clamp(requested == 0 ? usable_cores() : requested, 1U, kMaxThreads);
  if (wanted == 1) return 1;
  const std::uint64_t each = std::min<std::uint64_t>(bytes_each, std::uint64_t{1} << 62);
  return static_cast<unsigned>(std::min(
      {std::uint64_t{wanted}, threads_that_fit(RLIMIT_AS, kMappedColumn, each + kArenaSize),
       threads_that_fit(RLIMIT_DATA, kDataColumn, each)}));
}

}  // namespace voraz
