// The race of compressors.
#pragma once

#include <array>
#include <vector>

#include "codec/codecs.hpp"

namespace voraz::bench {

struct Result {
  double percent;  // of the original size
  double encode;   // GB/s of original data
  double decode;
};

// Each input is compressed by a call of its own, and the results cover them all.
std::vector<Result> measure_all(const std::vector<Codec>& codecs, const std::vector<Input>& inputs);

// As an array, so that the caller can name each result.
template <class... Codecs>
std::array<Result, sizeof...(Codecs)> measure(const std::vector<Input>& inputs,
                                              const Codecs&... codecs) {
  const std::vector<Result> all = measure_all({codecs...}, inputs);
  std::array<Result, sizeof...(Codecs)> results = {};
  for (std::size_t i = 0; i < results.size(); ++i) results[i] = all[i];
  return results;
}

}  // namespace voraz::bench
