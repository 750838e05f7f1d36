#pragma once

#include <cstdint>

#include "codec/settings.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"

namespace voraz::cli {

// Writes the part that --range or --tensor asks for, and returns its size.
std::uint64_t extract_part(InputFile& input, const OutputFile& output, const Settings& settings);

}  // namespace voraz::cli
