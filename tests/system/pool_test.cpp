#include <gtest/gtest.h>

#include <atomic>
#include <numeric>
#include <stdexcept>

#include "support/memory_limit.hpp"
#include "system/batch.hpp"
#include "system/pipeline.hpp"
#include "voraz/detail/threads.hpp"

namespace voraz::test {
namespace {

std::vector<std::size_t> first(std::size_t count) {
  std::vector<std::size_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

TEST(Pool, HandsResultsToTheCallerInOrder) {
  const std::thread::id caller = std::this_thread::get_id();
  for (const unsigned threads : {1, 2, 7}) {
    for (const std::size_t count : {0, 1, 2, 500}) {
      std::vector<std::size_t> seen;
      std::atomic<std::size_t> in_flight = 0;
      run_in_order(count, threads, [&](std::size_t index) {
        EXPECT_LE(++in_flight, 4 * threads);
        if (index % 7 == 0) std::this_thread::yield();
        return [&, index] {
          EXPECT_EQ(std::this_thread::get_id(), caller);
          seen.push_back(index);
          --in_flight;
        };
      });
      EXPECT_EQ(seen, first(count));
    }
  }
}

TEST(Pool, DeliversAllBeforeTheFirstFailure) {
  for (const unsigned threads : {1, 5}) {
    std::vector<std::size_t> seen;
    BatchWorker worker = [&](std::size_t index) {
      if (index >= 43) throw std::runtime_error(std::to_string(index));
      return [&, index] { seen.push_back(index); };
    };
    try {
      run_batch({.count = 200, .threads = threads, .tasks_per_job = 8}, [&] { return worker; });
      ADD_FAILURE();
    } catch (const std::runtime_error& error) {
      EXPECT_STREQ(error.what(), "43");
    }
    EXPECT_EQ(seen, first(43));
  }
}

TEST(Pool, DoesWithoutHelpersThatGetNoMemory) {
  std::atomic<unsigned> made = 0;
  std::vector<std::size_t> seen;
  run_batch({.count = 300, .threads = 6}, [&]() -> BatchWorker {
    if (++made > 2) throw std::bad_alloc();
    return [&](std::size_t index) { return [&, index] { seen.push_back(index); }; };
  });
  EXPECT_EQ(seen, first(300));
}

TEST(Pool, RunsAgainAfterAFailure) {
  for (const bool keeps_threads : {false, true}) {
    Pipeline<std::size_t, int> pipeline(4, [](int&, std::span<std::size_t>) {});
    if (keeps_threads) pipeline.prepare_all();
    for (std::size_t round = 0; round < 60; ++round) {
      std::vector<std::size_t> seen;
      std::size_t next = 0;
      const std::size_t failing = round % 2 == 0 ? round : SIZE_MAX;
      const auto run = [&] {
        pipeline.run(
            [&](std::size_t& job) { return (job = next++) < 60 ? Read::job : Read::nothing; },
            [&](std::size_t job, int&) {
              if (job >= failing) throw std::runtime_error("failed");
            },
            [&](std::size_t job) { seen.push_back(job); });
      };
      if (failing == SIZE_MAX) {
        run();
      } else {
        EXPECT_THROW(run(), std::runtime_error);
      }
      ASSERT_EQ(seen, first(std::min<std::size_t>(failing, 60)));
    }
  }
}

TEST(Pool, StartsOnlyTheThreadsThatFitInMemory) {
  EXPECT_EQ(thread_count(8), 8);
  EXPECT_EQ(thread_count(1000), 256);
  const MemoryLimit limit(400 << 20);
  if (!limit.applies()) GTEST_SKIP() << "memory cannot be limited here";
  EXPECT_GT(thread_count(8), 1);
  EXPECT_LT(thread_count(8), 5);
  EXPECT_EQ(thread_count(8, 200 << 20), 1);
}

}  // namespace
}  // namespace voraz::test
