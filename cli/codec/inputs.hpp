// From the operands to the files that a command works on.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codec/settings.hpp"

namespace voraz::cli {

struct Input {
  std::string path;
  std::string place;                  // where its output belongs, apart from the suffix
  std::optional<std::uint64_t> size;  // of a regular file
  bool is_link = false;
  bool alone = false;  // it may get in another input's way, so nothing runs beside it
};

struct MirroredFolder {
  std::string path;
  mode_t mode = 0;
};

struct Inputs {
  std::vector<Input> files;
  std::vector<MirroredFolder> folders;  // what -o FOLDER needs, parents first
  std::size_t skipped = 0;
  bool incomplete = false;  // a folder could not be read
};

// With -r it walks folders, in the order of their names, and reports what it leaves out.
Inputs find_inputs(const Settings& settings);

}  // namespace voraz::cli
