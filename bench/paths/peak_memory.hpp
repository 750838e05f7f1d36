#pragma once

#include <malloc.h>

#include <fstream>
#include <functional>
#include <stdexcept>
#include <string>

namespace voraz::bench {

inline double status_bytes(std::string_view field) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(field)) return std::stod(line.substr(field.size())) * 1024;
  }
  throw std::runtime_error("/proc/self/status does not give the memory in use");
}

// The most memory that `work` adds to the process.
inline double peak_bytes(const std::function<void()>& work) {
  malloc_trim(0);
  if (!(std::ofstream("/proc/self/clear_refs") << "5" << std::flush)) {
    throw std::runtime_error("the peak of memory cannot be reset");
  }
  const double before = status_bytes("VmRSS:");
  work();
  return status_bytes("VmHWM:") - before;
}

}  // namespace voraz::bench
