#include "support/signals.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <stdexcept>

#include "support/progress.hpp"

namespace voraz::cli {
namespace {

constexpr std::array kFatalSignals = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM, SIGTERM,
                                      SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ, SIGABRT};

// One for each thread that -T allows, and a few to spare.
std::array<std::atomic<const char*>, 1024 + 8> unfinished_files;
std::atomic<int> blocking_threads;
std::atomic<bool> ending;
std::atomic<bool> erase_line;

sigset_t fatal_signals() {
  sigset_t set;
  sigemptyset(&set);
  for (const int number : kFatalSignals) sigaddset(&set, number);
  return set;
}

void clean_up_and_reraise(int number) {
  ending = true;
  // Not for ever: a thread may need a lock that the interrupted one holds.
  for (int waited = 0; blocking_threads > 0 && waited < 1000; ++waited) ::poll(nullptr, 0, 1);
  for (const auto& slot : unfinished_files) {
    if (const char* path = slot.load()) ::unlink(path);
  }
  if (erase_line) {
    [[maybe_unused]] const auto count =
        ::write(STDERR_FILENO, kEraseLine.data(), kEraseLine.size());
  }
  // The signal is blocked in its own handler, and ends the program as soon as this returns.
  std::signal(number, SIG_DFL);
  std::raise(number);
}

bool exchange_slot(const char* from, const char* to) {
  for (auto& slot : unfinished_files) {
    const char* expected = from;
    if (slot.compare_exchange_strong(expected, to)) return true;
  }
  return false;
}

}  // namespace

void install_signal_handlers() {
  struct sigaction action = {};
  action.sa_handler = clean_up_and_reraise;
  action.sa_mask = fatal_signals();
  for (const int number : kFatalSignals) {
    struct sigaction inherited = {};
    ::sigaction(number, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) ::sigaction(number, &action, nullptr);
  }
}

void delete_on_signal(const char* path) {
  if (!exchange_slot(nullptr, path)) throw std::logic_error("too many unfinished files");
}

void keep_on_signal(const char* path) noexcept { exchange_slot(path, nullptr); }

void set_progress_shown(bool shown) noexcept { erase_line = shown; }

bool progress_is_shown() noexcept { return erase_line; }

SignalBlock::SignalBlock() noexcept {
  const sigset_t set = fatal_signals();
  ::pthread_sigmask(SIG_BLOCK, &set, &previous_);
  ++blocking_threads;
  if (!ending) return;
  --blocking_threads;
  for (;;) ::pause();
}

SignalBlock::~SignalBlock() {
  --blocking_threads;
  ::pthread_sigmask(SIG_SETMASK, &previous_, nullptr);
}

}  // namespace voraz::cli
