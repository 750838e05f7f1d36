// Take a mutex only after releasing the GIL: the thread that holds the mutex may be waiting for it.
#pragma once

#include <unistd.h>

#include "bindings.hpp"

namespace voraz::python {

// Before 3.14, Python ends a daemon thread that asks for the GIL during shutdown by unwinding its
// stack, which aborts the process at the first noexcept frame. Park the thread, as 3.14 does.
template <class Take>
void take_gil(const Take& take) {
  try {
    take();
  } catch (...) {
    while (true) pause();
  }
}

class GilReleased {
 public:
  GilReleased() : thread_(PyEval_SaveThread()) {}
  GilReleased(const GilReleased&) = delete;
  GilReleased& operator=(const GilReleased&) = delete;
  ~GilReleased() {
    take_gil([this] { PyEval_RestoreThread(thread_); });
  }

 private:
  PyThreadState* thread_;
};

class GilHeld {
 public:
  GilHeld() {
    take_gil([this] { state_ = PyGILState_Ensure(); });
  }
  GilHeld(const GilHeld&) = delete;
  GilHeld& operator=(const GilHeld&) = delete;
  ~GilHeld() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_ = PyGILState_UNLOCKED;
};

template <class Work>
decltype(auto) without_gil(const Work& work) {
  const GilReleased released;
  return work();
}

}  // namespace voraz::python
