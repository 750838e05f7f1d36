#include "system/ordered_pool.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace voraz {
namespace {

constexpr std::size_t kNoSlot = std::numeric_limits<std::size_t>::max();

template <class Step>
std::exception_ptr attempt(Step&& step) noexcept {
  try {
    step();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

OrderedPool::OrderedPool(unsigned threads, unsigned jobs_per_thread, WriteOn write_on)
    : threads_(threads),
      jobs_per_thread_(jobs_per_thread),
      write_on_(write_on),
      slots_(std::size_t{threads} * jobs_per_thread),
      by_turn_(slots_.size(), kNoSlot) {}

void OrderedPool::keep_helpers(unsigned threads) {
  keeps_helpers_ = true;
  threads_ = std::min(threads_, threads);
  while (helpers_.size() + 1 < threads_ && start_helper()) {
  }
}

void OrderedPool::run(Steps& steps) {
  steps_ = &steps;
  helpers_called_ = 0;
  jobs_read_ = jobs_written_ = 0;
  ended_ = false;
  serve(0);
  {
    // No helper is called once reading has ended.
    const std::lock_guard reading(read_mutex_);
    ended_ = true;
  }

  std::unique_lock lock(mutex_);
  helpers_wanted_ = 0;
  for (write_due_jobs(lock); helpers_busy_ > 0; write_due_jobs(lock)) changed_.wait(lock);
  ++run_number_;
  std::fill(slots_.begin(), slots_.end(), Slot());
  std::fill(by_turn_.begin(), by_turn_.end(), kNoSlot);
  const std::exception_ptr failure = std::exchange(failure_, nullptr);
  lock.unlock();
  if (!keeps_helpers_) dismiss_helpers();
  if (failure) std::rethrow_exception(failure);
}

void OrderedPool::help(unsigned thread) {
  std::unique_lock lock(mutex_);
  for (std::uint64_t next_run = 0;;) {
    called_.wait(
        lock, [&] { return dismissed_ || (thread <= helpers_wanted_ && run_number_ >= next_run); });
    if (dismissed_) return;
    next_run = run_number_ + 1;
    ++helpers_busy_;
    lock.unlock();
    if (!attempt([&] { steps_->prepare(thread); })) serve(thread);
    lock.lock();
    --helpers_busy_;
    changed_.notify_all();
  }
}

void OrderedPool::serve(unsigned thread) {
  std::unique_lock lock(mutex_);
  while (true) {
    if (may_write(thread)) write_due_jobs(lock);
    if (failure_) return;
    const std::size_t slot = free_slot(thread);
    if (slot == kNoSlot) {
      changed_.wait(lock);
      continue;
    }
    lock.unlock();
    if (!read_and_work(slot)) return;
    lock.lock();
    slots_[slot].waiting = true;
    by_turn_[slots_[slot].turn % by_turn_.size()] = slot;
    if (!may_write(thread)) changed_.notify_all();
  }
}

// False if there is no job left.
bool OrderedPool::read_and_work(std::size_t slot) {
  const auto thread = static_cast<unsigned>(slot / jobs_per_thread_);
  const auto job = static_cast<unsigned>(slot % jobs_per_thread_);
  std::exception_ptr& error = slots_[slot].error;
  {
    const std::lock_guard reading(read_mutex_);
    if (ended_) return false;
    Read result = Read::last_job;
    error = attempt([&] { result = steps_->read(thread, job); });
    ended_ = result != Read::job;
    if (result == Read::nothing) return false;
    slots_[slot].turn = jobs_read_++;
    if (!ended_ && helpers_called_ + 1 < threads_) call_helper();
  }
  if (!error) error = attempt([&] { steps_->work(thread, job); });
  return true;
}

void OrderedPool::call_helper() {
  if (helpers_called_ == helpers_.size() && !start_helper()) return;
  const std::lock_guard lock(mutex_);
  helpers_wanted_ = ++helpers_called_;
  called_.notify_all();
}

// If the system has no more threads to give, those that there are do the work.
bool OrderedPool::start_helper() {
  const auto thread = static_cast<unsigned>(helpers_.size() + 1);
  const bool started = !attempt([&] { helpers_.emplace_back([this, thread] { help(thread); }); });
  if (!started) threads_ = thread;
  return started;
}

// A slot leaves the ring before it is written, and the turn passes after, so one thread writes.
void OrderedPool::write_due_jobs(std::unique_lock<std::mutex>& lock) {
  while (!failure_ && due_slot() != kNoSlot) {
    const std::size_t slot = std::exchange(due_slot(), kNoSlot);
    std::exception_ptr error = std::exchange(slots_[slot].error, nullptr);
    lock.unlock();
    if (!error) {
      error = attempt([&] {
        steps_->write(static_cast<unsigned>(slot / jobs_per_thread_),
                      static_cast<unsigned>(slot % jobs_per_thread_));
      });
    }
    lock.lock();
    failure_ = std::move(error);
    slots_[slot].waiting = false;
    ++jobs_written_;
    changed_.notify_all();
  }
}

void OrderedPool::dismiss_helpers() {
  if (helpers_.empty()) return;
  {
    const std::lock_guard lock(mutex_);
    dismissed_ = true;
  }
  called_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
  helpers_.clear();
  dismissed_ = false;
}

bool OrderedPool::may_write(unsigned thread) const {
  return thread == 0 || write_on_ == WriteOn::any_thread;
}

std::size_t OrderedPool::free_slot(unsigned thread) const {
  const std::size_t first = std::size_t{thread} * jobs_per_thread_;
  for (std::size_t slot = first; slot < first + jobs_per_thread_; ++slot) {
    if (!slots_[slot].waiting) return slot;
  }
  return kNoSlot;
}

}  // namespace voraz
