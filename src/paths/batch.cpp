// Many queries on several threads, with the results handed over in order.
#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "system/threads.hpp"
#include "voraz/paths.hpp"

namespace voraz {
namespace {

// Answers queries by index, with search state of its own.
using Worker = std::function<InOrder(std::size_t)>;

// Small graphs take several queries per task, so that a task outweighs the locking around it.
constexpr std::size_t kVerticesPerTask = 1 << 15;
constexpr std::size_t kMaxQueriesPerTask = 64;
constexpr std::size_t kTasksAheadPerThread = 4;

class Batch {
 public:
  Batch(std::size_t queries, std::size_t vertex_count, unsigned threads,
        std::function<Worker()> make_worker)
      : queries_(queries),
        per_task_(
            std::clamp<std::size_t>(kVerticesPerTask / (vertex_count + 1), 1, kMaxQueriesPerTask)),
        tasks_((queries + per_task_ - 1) / per_task_),
        thread_count_(std::min<std::size_t>(thread_count(threads), tasks_)),
        make_worker_(std::move(make_worker)),
        results_(thread_count_ * kTasksAheadPerThread) {}

  ~Batch() {
    {
      const std::lock_guard lock(mutex_);
      claimed_ = tasks_;
    }
    changed_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  // The caller's thread delivers what is ready, and otherwise works like the others.
  void run() {
    while (threads_.size() + 1 < thread_count_) threads_.emplace_back([this] { help(); });
    Worker worker;
    std::unique_lock lock(mutex_);
    while (delivered_ < tasks_) {
      Result& next = results_[delivered_ % results_.size()];
      changed_.wait(lock, [&] { return next.ready || can_claim(); });
      if (!next.ready) {
        do_task(worker, lock);
        continue;
      }
      const Result result = std::exchange(next, {});
      ++delivered_;
      lock.unlock();
      changed_.notify_all();
      for (const InOrder& step : result.steps) step();
      if (result.failure) std::rethrow_exception(result.failure);
      lock.lock();
    }
  }

 private:
  struct Result {
    std::vector<InOrder> steps;
    std::exception_ptr failure;
    bool ready = false;
  };

  [[nodiscard]] bool can_claim() const {
    return claimed_ < tasks_ && claimed_ < delivered_ + results_.size();
  }

  void help() {
    Worker worker;
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return claimed_ == tasks_ || can_claim(); });
      if (claimed_ == tasks_) return;
      do_task(worker, lock);
    }
  }

  void do_task(Worker& worker, std::unique_lock<std::mutex>& lock) {
    const std::size_t task = claimed_++;
    lock.unlock();
    Result result;
    try {
      if (!worker) worker = make_worker_();
      for (std::size_t i = task * per_task_; i < std::min(queries_, (task + 1) * per_task_); ++i) {
        if (InOrder step = worker(i)) result.steps.push_back(std::move(step));
      }
    } catch (...) {
      result.failure = std::current_exception();
    }
    result.ready = true;
    lock.lock();
    results_[task % results_.size()] = std::move(result);
    changed_.notify_all();
  }

  const std::size_t queries_;
  const std::size_t per_task_;
  const std::size_t tasks_;
  const std::size_t thread_count_;
  const std::function<Worker()> make_worker_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Result> results_;  // a ring, indexed by task
  std::size_t claimed_ = 0;
  std::size_t delivered_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace

template <class Weight>
void search_sources(const Graph<Weight>& graph, std::span<const Vertex> sources,
                    const std::type_identity_t<TreeVisitor<Weight>>& visit, unsigned threads) {
  Batch(sources.size(), graph.vertex_count(), threads, [&]() -> Worker {
    return [&, search = std::make_shared<Dijkstra<Weight>>(graph)](std::size_t index) {
      search->run(sources[index]);
      return visit(index, *search);
    };
  }).run();
}

template <class Weight>
void search_pairs(const Graph<Weight>& graph, std::span<const VertexPair> pairs,
                  const std::type_identity_t<RouteVisitor<Weight>>& visit, unsigned threads) {
  Batch(pairs.size(), graph.vertex_count(), threads, [&]() -> Worker {
    return [&, search = std::make_shared<PairSearch<Weight>>(graph)](std::size_t index) {
      return visit(index, search->run(pairs[index].source, pairs[index].target));
    };
  }).run();
}

template void search_sources(const Graph<std::uint32_t>&, std::span<const Vertex>,
                             const TreeVisitor<std::uint32_t>&, unsigned);
template void search_sources(const Graph<std::uint64_t>&, std::span<const Vertex>,
                             const TreeVisitor<std::uint64_t>&, unsigned);
template void search_sources(const Graph<double>&, std::span<const Vertex>,
                             const TreeVisitor<double>&, unsigned);
template void search_pairs(const Graph<std::uint32_t>&, std::span<const VertexPair>,
                           const RouteVisitor<std::uint32_t>&, unsigned);
template void search_pairs(const Graph<std::uint64_t>&, std::span<const VertexPair>,
                           const RouteVisitor<std::uint64_t>&, unsigned);
template void search_pairs(const Graph<double>&, std::span<const VertexPair>,
                           const RouteVisitor<double>&, unsigned);

}  // namespace voraz
