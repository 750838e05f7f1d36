#pragma once

#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <fstream>

namespace voraz::test {

// Sanitizers and emulators map memory of their own, which no limit leaves room for.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool kSanitized = true;
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif
#else
inline constexpr bool kSanitized = false;
#endif

// As `ulimit -v`, leaving this many bytes free for as long as it lives.
class MemoryLimit {
 public:
  explicit MemoryLimit(std::uint64_t free) {
    std::uint64_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    getrlimit(RLIMIT_AS, &before_);
    const rlimit wanted = {pages * sysconf(_SC_PAGESIZE) + free, before_.rlim_max};
    rlimit now = {};
    applies_ = !kSanitized && setrlimit(RLIMIT_AS, &wanted) == 0 &&
               getrlimit(RLIMIT_AS, &now) == 0 && now.rlim_cur == wanted.rlim_cur;
  }
  MemoryLimit(const MemoryLimit&) = delete;
  MemoryLimit& operator=(const MemoryLimit&) = delete;
  ~MemoryLimit() { setrlimit(RLIMIT_AS, &before_); }

  [[nodiscard]] bool applies() const { return applies_; }

 private:
  rlimit before_ = {};
  bool applies_;
};

}  // namespace voraz::test
