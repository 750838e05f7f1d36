#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace voraz::cli {

inline constexpr std::string_view kEraseLine = "\r\x1b[K";

// A progress bar on standard error. It appears only on a terminal, and only once the work has
// proved long. The destructor erases it.
class Progress {
 public:
  enum class Unit { bytes, items };

  // Without a total it shows the amount done. Pass `wanted` = false under --quiet, or while results
  // are going to the terminal.
  Progress(std::string_view label, std::optional<std::uint64_t> total, Unit unit = Unit::items,
           bool wanted = true);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // Safe on several threads.
  void advance(std::uint64_t amount);

  [[nodiscard]] double elapsed_seconds() const;

 private:
  [[nodiscard]] std::string line(double seconds) const;

  std::string label_;
  std::optional<std::uint64_t> total_;
  Unit unit_;
  bool enabled_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<std::uint64_t> done_ = 0;
  std::mutex drawing_;
  double next_drawing_;
};

// Clears the line for other text, if a bar is on it. The bar comes back as the work goes on.
void erase_progress() noexcept;

// "512 B", "1.50 kB", "23.4 MB", in powers of 1000.
std::string format_bytes(std::uint64_t count);

}  // namespace voraz::cli
