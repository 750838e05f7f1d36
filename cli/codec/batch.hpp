#pragma once

#include <cstddef>
#include <functional>

#include "codec/inputs.hpp"
#include "codec/job.hpp"

namespace voraz::cli {

struct BatchResult {
  int status = 0;
  std::size_t done = 0;
  std::size_t failed = 0;
  Totals totals;  // of those that are done
  double seconds = 0;
};

// Opens each file and hands it to `work`, under one progress bar. Small files are worked on side by
// side, unless the results form one stream, and messages keep the order of the files. A failure is
// reported with the file's name, and stops the rest only if it has broken the stream.
BatchResult run_jobs(const Settings& settings, const Inputs& inputs,
                     const std::function<void(const Job&)>& work);

}  // namespace voraz::cli
