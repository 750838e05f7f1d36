// Files as the library's sources and sinks. Its own buffers go straight to read() and write().
#pragma once

#include "codec/settings.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/progress.hpp"
#include "voraz/compress.hpp"

namespace voraz::cli {

// Measures how much of the input has been read. It stays hidden if `output` is the terminal.
Progress reading_progress(const InputFile& input, const Settings& settings,
                          const OutputFile* output = nullptr);

Source source_of(InputFile& input, Progress& progress);
Sink sink_of(const OutputFile& output);
inline void discard(std::span<const std::byte> /*bytes*/) {}

// Call before reading.
bool is_gzip(InputFile& input);

}  // namespace voraz::cli
