#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "codec/sizes.hpp"
#include "voraz/compress.hpp"

namespace voraz::cli {

// The command line of compress, decompress, verify or list.
struct Settings {
  std::vector<std::string> files;
  std::optional<std::string> output;
  bool decompress = false;  // -d
  bool to_standard_output = false;
  bool force = false;
  bool remove_source = false;
  bool quiet = false;
  bool verbose = false;
  bool json = false;
  unsigned threads = 0;
  std::optional<Format> format;
  Element element;
  std::uint64_t max_size = std::numeric_limits<std::uint64_t>::max();
  std::optional<ByteRange> range;
  std::optional<std::string> tensor;

  [[nodiscard]] bool wants_part() const { return range || tensor; }
  [[nodiscard]] DecompressOptions decompress_options() const { return {threads, max_size}; }
};

// Each returns the exit status.
int compress_files(const Settings& settings);
int decompress_files(const Settings& settings);
int verify_files(const Settings& settings);
int list_files(const Settings& settings);

}  // namespace voraz::cli
