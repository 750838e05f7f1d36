// The work on one input. Jobs may run side by side, so each collects what it has to say.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "codec/inputs.hpp"
#include "codec/settings.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/progress.hpp"

namespace voraz::cli {

struct Outcome {
  std::vector<std::string> messages;  // lines for standard error
  std::string printed;                // for standard output
  Totals totals;
  bool failed = false;
  bool broke_stream = false;  // nothing written after this failure could be read

  void fail(std::string_view message);
};

struct Job {
  const Settings& settings;
  const Input& entry;
  InputFile& input;
  unsigned threads;
  Progress& progress;
  Outcome& outcome;

  // The input, read straight into the library's buffers.
  [[nodiscard]] Source source() const;
  [[nodiscard]] DecompressOptions decompress_options() const;

  // Both say "voraz: NAME: TEXT". A warning is dropped under --quiet.
  void warn(std::string_view text) const;
  void fail(std::string_view text) const;
};

Sink sink_of(OutputFile& output);
inline void discard(std::span<const std::byte> /*bytes*/) {}

// Call these before reading.
bool is_gzip(InputFile& input);
bool is_vrz(InputFile& input);

}  // namespace voraz::cli
