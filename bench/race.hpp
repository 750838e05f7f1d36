// Rivals take turns, so that a slow spell of the machine falls on all of them, and each is
// credited with its median round.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace voraz::bench {

struct Rival {
  std::function<void()> run;
  std::function<bool()> output_is_right;  // called after every round, outside the timed region
};

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

inline double geometric_mean(const std::vector<double>& values) {
  double logs = 0;
  for (const double value : values) logs += std::log(value);
  return std::exp(logs / static_cast<double>(values.size()));
}

// Seconds per call of each rival. Short calls are repeated, so that the clock can resolve them.
inline std::vector<double> race(const std::vector<Rival>& rivals, int rounds, int repeats = 1) {
  using Clock = std::chrono::steady_clock;
  std::vector<std::vector<double>> seconds(rivals.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < rivals.size(); ++i) {
      const auto start = Clock::now();
      for (int repeat = 0; repeat < repeats; ++repeat) rivals[i].run();
      seconds[i].push_back(std::chrono::duration<double>(Clock::now() - start).count() / repeats);
      if (!rivals[i].output_is_right()) {
        throw std::runtime_error("rival " + std::to_string(i) + " gave a wrong result");
      }
    }
  }
  std::vector<double> medians(rivals.size());
  std::transform(seconds.begin(), seconds.end(), medians.begin(), median);
  return medians;
}

}  // namespace voraz::bench
