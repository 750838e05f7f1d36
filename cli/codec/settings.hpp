#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "codec/sizes.hpp"
#include "voraz/base.hpp"
#include "voraz/compress.hpp"

namespace voraz::cli {

enum class Mode { compress, decompress, verify, list };

enum class Destination {
  beside,  // each output is named after its input, and lies next to it
  file,    // `output` is the file for the only input
  stream,  // `output` takes one result after another, as standard output does
  folder,  // `output` is a folder that mirrors the inputs
};

// The command line of compress, decompress, verify or list.
struct Settings {
  Mode mode = Mode::compress;
  std::vector<std::string> files;
  bool recursive = false;
  bool follow_links = false;
  std::optional<std::string> output;
  Destination destination = Destination::beside;
  std::string suffix;  // empty for the format's own
  bool force = false;
  bool remove_source = false;
  bool synchronous = false;
  bool quiet = false;
  bool verbose = false;
  unsigned threads = 0;
  std::optional<Base> base;

  Format format = Format::vrz;
  Element element;
  int level = kDefaultLevel;

  std::uint64_t max_size = std::numeric_limits<std::uint64_t>::max();
  std::optional<ByteRange> range;
  std::optional<std::string> tensor;
  bool recover = false;
  bool sparse = true;
  bool json = false;

  [[nodiscard]] bool wants_part() const { return range || tensor; }
  [[nodiscard]] bool writes_files() const {
    return mode == Mode::compress || mode == Mode::decompress;
  }
};

// Each returns the exit status.
int convert_files(const Settings& settings);  // compress or decompress
int verify_files(const Settings& settings);
int list_files(const Settings& settings);

}  // namespace voraz::cli
