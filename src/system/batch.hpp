// Numbered tasks on several threads, with their results handed over in order.
#pragma once

#include <cstddef>
#include <functional>

namespace voraz {

// Does a task, and returns what is left for the caller's thread to do, if anything.
using BatchWorker = std::function<std::function<void()>(std::size_t index)>;

struct Batch {
  std::size_t count = 0;
  unsigned threads = 0;              // as requested
  std::size_t tasks_per_job = 1;     // enough to outweigh the locking around them
  std::size_t bytes_per_thread = 0;  // roughly, so that no more threads start than fit
};

// As run_in_order(), with a worker made for each thread. If memory runs out while a helper's is
// being made, the batch does without that thread.
void run_batch(const Batch& batch, const std::function<BatchWorker()>& make_worker);

}  // namespace voraz
