#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <span>

#include "codec/samples.hpp"

namespace voraz::test {

enum class Edge { start, end };

// Memory with an inaccessible page right against one edge, so that straying by a byte crashes.
class Guarded {
 public:
  Guarded(std::size_t size, Edge edge) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t usable = (size + page - 1) / page * page;
    mapped_size_ = usable + 2 * page;
    mapped_ = mmap(nullptr, mapped_size_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped_ == MAP_FAILED) throw std::bad_alloc();
    std::uint8_t* const first = static_cast<std::uint8_t*>(mapped_) + page;
    if (usable > 0 && mprotect(first, usable, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
    span = {edge == Edge::start ? first : first + usable - size, size};
  }

  Guarded(const Data& content, Edge edge) : Guarded(content.size(), edge) {
    std::copy(content.begin(), content.end(), span.begin());
  }

  Guarded(const Guarded&) = delete;
  Guarded& operator=(const Guarded&) = delete;
  ~Guarded() { munmap(mapped_, mapped_size_); }

  std::span<std::uint8_t> span;

 private:
  void* mapped_;
  std::size_t mapped_size_;
};

}  // namespace voraz::test
