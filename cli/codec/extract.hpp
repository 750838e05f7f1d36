#pragma once

#include <cstdint>

#include "codec/job.hpp"

namespace voraz::cli {

// Writes the part that --range or --tensor asks for, and returns its size.
std::uint64_t extract_part(const Job& job, OutputFile& output);

}  // namespace voraz::cli
