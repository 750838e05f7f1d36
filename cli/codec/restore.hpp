#pragma once

#include "codec/job.hpp"

namespace voraz::cli {

// Writes what decompress is asked for: everything, a part, or what can be recovered.
Totals restore(const Job& job, OutputFile& output);

}  // namespace voraz::cli
