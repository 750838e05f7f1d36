// An OrderedPool together with its jobs and each thread's state, which last from run to run.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "system/ordered_pool.hpp"

namespace voraz {

template <class Job, class Worker, unsigned kJobsPerThread = 2>
class Pipeline {
 public:
  // Takes the memory that one thread needs.
  using Prepare = std::function<void(Worker&, std::span<Job>)>;

  // `threads` has been through thread_count().
  Pipeline(unsigned threads, Prepare prepare, WriteOn write_on = WriteOn::any_thread)
      : prepare_(std::move(prepare)), helpers_(threads - 1) {
    if (threads > 1) pool_.emplace(threads, kJobsPerThread, write_on);
  }

  [[nodiscard]] unsigned threads() const { return static_cast<unsigned>(helpers_.size() + 1); }

  // The calling thread's own, for use between runs.
  Worker& worker() { return own_.worker; }
  Job& job() { return own_.jobs[0]; }

  // Helpers are always prepared before they work. The caller's memory otherwise grows with need.
  void prepare_caller() {
    prepare_(own_.worker, std::span(own_.jobs).first(pool_ ? kJobsPerThread : 1));
  }

  // Takes all memory and threads now, or as many as there is room for, so that no run allocates.
  void prepare_all() {
    prepare_caller();
    if (!pool_) return;
    unsigned ready = 1;
    try {
      for (; ready <= helpers_.size(); ++ready) prepare_helper(ready);
    } catch (const std::bad_alloc&) {
      helpers_.resize(ready - 1);
    }
    pool_->keep_helpers(ready);
  }

  // read(Job&) -> Read and write(Job&) run one at a time, in the order of the jobs. work(Job&,
  // Worker&) runs on many threads at once.
  template <class ReadJob, class Work, class Write>
  void run(ReadJob read, Work work, Write write) {
    if (pool_) {
      Steps<ReadJob, Work, Write> steps(*this, read, work, write);
      return pool_->run(steps);
    }
    for (Read result = Read::job; result == Read::job;) {
      result = read(job());
      if (result == Read::nothing) return;
      work(job(), worker());
      write(job());
    }
  }

 private:
  struct Seat {
    Worker worker;
    std::array<Job, kJobsPerThread> jobs;
  };

  template <class ReadJob, class Work, class Write>
  class Steps final : public OrderedPool::Steps {
   public:
    Steps(Pipeline& pipeline, ReadJob& read, Work& work, Write& write)
        : pipeline_(pipeline), read_(read), work_(work), write_(write) {}

    void prepare(unsigned thread) override { pipeline_.prepare_helper(thread); }
    Read read(unsigned thread, unsigned job) override { return read_(seat(thread).jobs[job]); }
    void write(unsigned thread, unsigned job) override { write_(seat(thread).jobs[job]); }
    void work(unsigned thread, unsigned job) override {
      work_(seat(thread).jobs[job], seat(thread).worker);
    }

   private:
    Seat& seat(unsigned thread) {
      return thread == 0 ? pipeline_.own_ : *pipeline_.helpers_[thread - 1];
    }

    Pipeline& pipeline_;
    ReadJob& read_;
    Work& work_;
    Write& write_;
  };

  void prepare_helper(unsigned thread) {
    if (helpers_[thread - 1]) return;
    auto seat = std::make_unique<Seat>();
    prepare_(seat->worker, seat->jobs);
    helpers_[thread - 1] = std::move(seat);
  }

  Prepare prepare_;
  Seat own_;
  std::vector<std::unique_ptr<Seat>> helpers_;
  std::optional<OrderedPool> pool_;
};

}  // namespace voraz
