#include "support/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>

#include "support/signals.hpp"
#include "voraz/text.hpp"

namespace voraz::cli {
namespace {

constexpr double kSecondsBeforeShowing = 0.5;
constexpr double kSecondsBetweenDrawings = 0.1;
constexpr std::size_t kBarWidth = 20;

bool terminal_can_redraw() {
  const char* kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

// A job in the background must not draw over the shell's prompt.
bool in_background() {
  const pid_t foreground = ::tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != ::getpgrp();
}

std::size_t terminal_width() {
  winsize size = {};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

// No printable character takes more columns than bytes, so counting bytes is safe.
std::string_view last_columns(std::string_view text, std::size_t columns) {
  if (text.size() > columns) text.remove_prefix(text.size() - columns);
  while (!text.empty() && (text.front() & 0xC0) == 0x80) text.remove_prefix(1);
  return text;
}

void draw(std::string_view text) {
  std::fprintf(stderr, "%s%.*s", kEraseLine.data(), static_cast<int>(text.size()), text.data());
}

}  // namespace

Progress::Progress(std::string_view label, std::optional<std::uint64_t> total, Unit unit,
                   bool wanted)
    : label_(visible(label)),
      total_(total),
      unit_(unit),
      enabled_(wanted && terminal_can_redraw()),
      next_drawing_(kSecondsBeforeShowing) {}

Progress::~Progress() { erase_progress(); }

void Progress::advance(std::uint64_t amount) {
  if (!enabled_) return;
  done_ += amount;
  const std::unique_lock lock(drawing_, std::try_to_lock);
  const double seconds = elapsed_seconds();
  if (!lock || seconds < next_drawing_) return;
  next_drawing_ = seconds + kSecondsBetweenDrawings;
  if (in_background()) return;
  set_progress_shown(true);
  // A line that wrapped could not be erased.
  draw(last_columns(line(seconds), terminal_width() - 1));
}

double Progress::elapsed_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::string Progress::line(double seconds) const {
  const auto done = static_cast<double>(done_.load());
  std::string text = label_;
  double fraction = 0;
  if (total_ && *total_ > 0) {
    fraction = std::min(1.0, done / static_cast<double>(*total_));
    const std::string bar(static_cast<std::size_t>(fraction * kBarWidth), '#');
    text += fmt::format("  [{:.<{}}] {:3}%", bar, kBarWidth, static_cast<int>(100 * fraction));
  }
  text += unit_ == Unit::bytes
              ? fmt::format("  {}  {}/s", format_bytes(done_),
                            format_bytes(static_cast<std::uint64_t>(done / seconds)))
              : fmt::format("  {:.0f}", done);
  if (fraction > 0) {
    const auto left = static_cast<std::uint64_t>(seconds * (1 - fraction) / fraction);
    text += fmt::format("  {}:{:02} left", left / 60, left % 60);
  }
  return text;
}

void erase_progress() noexcept {
  if (!progress_is_shown()) return;
  draw("");
  set_progress_shown(false);
}

std::string format_bytes(std::uint64_t count) {
  auto bytes = static_cast<double>(count);
  constexpr std::array kUnits = {"B", "kB", "MB", "GB", "TB", "PB", "EB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < kUnits.size(); ++unit) bytes /= 1000;
  const int decimals = unit == 0 || bytes >= 99.95 ? 0 : bytes >= 9.995 ? 1 : 2;
  return fmt::format("{:.{}f} {}", bytes, decimals, kUnits[unit]);
}

}  // namespace voraz::cli
