#include "system/batch.hpp"

#include <algorithm>
#include <exception>
#include <utility>
#include <vector>

#include "system/pipeline.hpp"
#include "voraz/detail/threads.hpp"

namespace voraz {
namespace {

// Tasks may differ widely in length, so a thread can get well ahead.
constexpr unsigned kJobsPerThread = 4;

struct Job {
  std::size_t first = 0;
  std::size_t end = 0;
  std::vector<std::function<void()>> results;
  std::exception_ptr failure;  // comes after the results before it
};

}  // namespace

void run_batch(const Batch& batch, const std::function<BatchWorker()>& make_worker) {
  if (batch.count == 0) return;
  const std::size_t jobs = (batch.count - 1) / batch.tasks_per_job + 1;
  const auto threads = static_cast<unsigned>(
      std::min<std::size_t>(thread_count(batch.threads, batch.bytes_per_thread), jobs));
  Pipeline<Job, BatchWorker, kJobsPerThread> pipeline(
      threads, [&](BatchWorker& worker, std::span<Job>) { worker = make_worker(); },
      WriteOn::calling_thread);
  pipeline.prepare_caller();

  std::size_t next = 0;
  const auto claim = [&](Job& job) {
    job.first = next;
    job.end = next += std::min(batch.tasks_per_job, batch.count - next);
    return next < batch.count ? Read::job : Read::last_job;
  };
  const auto work = [](Job& job, const BatchWorker& worker) {
    try {
      for (std::size_t index = job.first; index < job.end; ++index) {
        if (auto result = worker(index)) job.results.push_back(std::move(result));
      }
    } catch (...) {
      job.failure = std::current_exception();
    }
  };
  pipeline.run(claim, work, [](Job& job) {
    for (const auto& result : job.results) result();
    job.results.clear();
    if (job.failure) std::rethrow_exception(job.failure);
  });
}

void run_in_order(std::size_t count, unsigned threads, const BatchWorker& task) {
  run_batch({.count = count, .threads = threads}, [&] { return BatchWorker(std::cref(task)); });
}

}  // namespace voraz
