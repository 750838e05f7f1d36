// Read, work and write, with the work spread over threads.
//
// There are no dedicated readers or writers. A thread reads its own job, so the bytes are in its
// cache when it works on them, and whoever finishes the oldest job writes all that are ready. A
// thread has a second job to go on with while its first waits to be written.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "entropy/context.hpp"
#include "system/threads.hpp"

namespace voraz::frame {

enum class Read { nothing, last_job, job };

// read(Job&) -> Read and write(Job&) run one at a time, in the order of the jobs. work(Job&,
// Context&) runs on many at once. An exception takes its job's place in that order, so the one
// that reaches the caller does not depend on the threads.
template <class Job, class ReadJob, class Work, class Write>
class Pipeline {
 public:
  Pipeline(unsigned threads, ReadJob& read, Work& work, Write& write)
      : threads_(threads), read_(read), work_(work), write_(write) {}

  void run() {
    serve(workers_.emplace_back());
    {
      // No thread is started once reading has ended.
      const std::lock_guard reading(read_mutex_);
      ended_ = true;
    }
    for (std::thread& thread : helpers_) thread.join();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Slot {
    Job job;
    std::exception_ptr error;
    std::uint64_t turn = 0;
    bool waiting = false;  // to be written
  };

  struct Worker {
    entropy::Context context;
    Slot slots[2];
  };

  template <class Step>
  static std::exception_ptr attempt(Step&& step) noexcept {
    try {
      step();
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  void serve(Worker& worker) {
    while (Slot* const slot = free_slot(worker)) {
      if (!fill(*slot)) return;
      if (!slot->error) slot->error = attempt([&] { work_(slot->job, worker.context); });
      hand_in(*slot);
    }
  }

  Slot* free_slot(Worker& worker) {
    std::unique_lock lock(mutex_);
    written_.wait(lock,
                  [&] { return failure_ || !worker.slots[0].waiting || !worker.slots[1].waiting; });
    return failure_ ? nullptr : &worker.slots[worker.slots[0].waiting ? 1 : 0];
  }

  bool fill(Slot& slot) {
    const std::lock_guard reading(read_mutex_);
    if (ended_) return false;
    Read result = Read::last_job;
    slot.error = attempt([&] { result = read_(slot.job); });
    slot.turn = jobs_read_++;
    ended_ = result != Read::job;
    if (!ended_ && workers_.size() < threads_) start_helper();
    return result != Read::nothing;
  }

  // Threads start one per job, so a short input costs none. If the system has no more to give,
  // those that there are do the work.
  void start_helper() {
    const auto start = [&] {
      Worker* const worker = &workers_.emplace_back();
      {
        const std::lock_guard lock(mutex_);
        ready_.reserve(2 * workers_.size());
      }
      helpers_.emplace_back([this, worker] { serve(*worker); });
    };
    if (attempt(start)) threads_ = 0;
  }

  void hand_in(Slot& slot) {
    std::unique_lock lock(mutex_);
    slot.waiting = true;
    ready_.push_back(&slot);
    // A slot leaves ready_ before it is written, and the turn passes after, so one thread writes.
    while (!failure_) {
      const auto due = std::find_if(ready_.begin(), ready_.end(), [&](const Slot* ready) {
        return ready->turn == jobs_written_;
      });
      if (due == ready_.end()) return;
      Slot& oldest = **due;
      ready_.erase(due);
      lock.unlock();
      const std::exception_ptr error =
          oldest.error ? oldest.error : attempt([&] { write_(oldest.job); });
      lock.lock();
      failure_ = error;
      oldest.waiting = false;
      ++jobs_written_;
      written_.notify_all();
    }
  }

  unsigned threads_;
  ReadJob& read_;
  Work& work_;
  Write& write_;

  std::mutex read_mutex_;  // guards the next four
  std::deque<Worker> workers_;
  std::vector<std::thread> helpers_;
  std::uint64_t jobs_read_ = 0;
  bool ended_ = false;

  std::mutex mutex_;  // guards the rest, and Slot::waiting
  std::condition_variable written_;
  std::vector<Slot*> ready_;
  std::uint64_t jobs_written_ = 0;
  std::exception_ptr failure_;
};

// `threads` = 0 means every usable core.
template <class Job, class ReadJob, class Work, class Write>
void run_pipeline(unsigned threads, ReadJob read, Work work, Write write) {
  threads = thread_count(threads);
  if (threads > 1) return Pipeline<Job, ReadJob, Work, Write>(threads, read, work, write).run();
  entropy::Context context;
  Job job;
  for (Read result = Read::job; result == Read::job;) {
    result = read(job);
    if (result == Read::nothing) return;
    work(job, context);
    write(job);
  }
}

}  // namespace voraz::frame
