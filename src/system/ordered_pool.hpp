// Reads, works on and writes a series of jobs, with the work spread over threads.
//
// There are no dedicated readers or writers. A thread reads its own job, so the bytes are in its
// cache when it works on them, and whoever finishes the oldest job writes all that are ready. A
// thread has further jobs to go on with while its first waits to be written.
//
// This class only schedules. system/pipeline.hpp adds the jobs and each thread's state.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace voraz {

enum class Read { nothing, last_job, job };
enum class WriteOn { any_thread, calling_thread };

class OrderedPool {
 public:
  // Thread 0 is the caller's, and each thread numbers its jobs from 0.
  class Steps {
   public:
    // Takes a helper's memory before it takes any job. A helper that cannot have it stays idle.
    virtual void prepare(unsigned thread) = 0;
    // These two run one at a time, in the order of the jobs.
    virtual Read read(unsigned thread, unsigned job) = 0;
    virtual void write(unsigned thread, unsigned job) = 0;
    // This runs on many threads at once.
    virtual void work(unsigned thread, unsigned job) = 0;

   protected:
    ~Steps() = default;
  };

  OrderedPool(unsigned threads, unsigned jobs_per_thread, WriteOn write_on);
  OrderedPool(const OrderedPool&) = delete;
  OrderedPool& operator=(const OrderedPool&) = delete;
  ~OrderedPool() { dismiss_helpers(); }

  // An exception takes its job's place in the order, so all earlier jobs are written, and the one
  // that reaches the caller does not depend on the threads.
  void run(Steps& steps);

  // Ordinarily a helper starts for each job read, so that a short input costs none, and all end
  // with the run. After this call, `threads` in all are kept, and a run allocates nothing.
  void keep_helpers(unsigned threads);

 private:
  struct Slot {
    std::exception_ptr error;
    std::uint64_t turn = 0;
    bool waiting = false;  // to be written
  };

  void help(unsigned thread);
  void serve(unsigned thread);
  bool read_and_work(std::size_t slot);
  void call_helper();
  bool start_helper();
  void write_due_jobs(std::unique_lock<std::mutex>& lock);
  void dismiss_helpers();
  [[nodiscard]] bool may_write(unsigned thread) const;
  [[nodiscard]] std::size_t free_slot(unsigned thread) const;
  [[nodiscard]] std::size_t& due_slot() { return by_turn_[jobs_written_ % by_turn_.size()]; }

  unsigned threads_;
  const unsigned jobs_per_thread_;
  const WriteOn write_on_;
  bool keeps_helpers_ = false;
  Steps* steps_ = nullptr;

  std::mutex read_mutex_;  // guards the next four
  std::vector<std::thread> helpers_;
  unsigned helpers_called_ = 0;
  std::uint64_t jobs_read_ = 0;
  bool ended_ = false;

  std::mutex mutex_;  // guards the rest
  std::condition_variable changed_;
  std::condition_variable called_;
  std::vector<Slot> slots_;
  std::vector<std::size_t> by_turn_;  // a ring of the slots that wait
  std::uint64_t jobs_written_ = 0;
  std::exception_ptr failure_;
  std::uint64_t run_number_ = 0;
  unsigned helpers_wanted_ = 0;
  unsigned helpers_busy_ = 0;
  bool dismissed_ = false;
};

}  // namespace voraz
