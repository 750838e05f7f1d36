// The handler itself deletes unfinished files and re-raises the signal. Waking the main thread to
// do so would not be enough: it may be waiting for a worker that is blocked on a silent pipe.
#pragma once

#include <csignal>

namespace voraz::cli {

// Call once, at the start. Signals that the parent ignores, as nohup does, stay ignored.
void install_signal_handlers();

// A fatal signal deletes the file until keep_on_signal() is called with the same pointer.
void delete_on_signal(const char* path);
void keep_on_signal(const char* path) noexcept;

// Whether the progress bar is on the terminal's last line, which a fatal signal then erases.
void set_progress_shown(bool shown) noexcept;
bool progress_is_shown() noexcept;

// Holds fatal signals back from this thread, and makes a handler on another thread wait, so that a
// file and its entry above change together. Both calls above need one.
class SignalBlock {
 public:
  SignalBlock() noexcept;
  SignalBlock(const SignalBlock&) = delete;
  SignalBlock& operator=(const SignalBlock&) = delete;
  ~SignalBlock();

 private:
  sigset_t previous_ = {};
};

}  // namespace voraz::cli
