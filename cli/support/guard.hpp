// The one guard over the files of a run: no output is an input, a base or another output, under any
// of its names. InputFile, OutputFile and write_standard_output() all pass through it, so a command
// need only announce the inputs that it will open later. Safe on several threads.
#pragma once

#include <sys/stat.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/descriptor.hpp"

namespace voraz::cli {

// "-" is standard input. A file that is not there is passed over: opening it will say so.
void protect_input(const std::string& path);

// A file of the base is an input that is never removed either, nor is any link that leads to it.
void protect_base(const std::string& path);
// Whether removing this name would harm the base.
bool is_base(const std::string& path);

// Throws FileError if the file is an input.
void refuse_input_as_output(const struct stat& status);

// The right to write to a path, or to standard output for "-". Throws FileError if it is taken.
class OutputClaim {
 public:
  explicit OutputClaim(const std::string& path);
  OutputClaim(const OutputClaim&) = delete;
  OutputClaim& operator=(const OutputClaim&) = delete;
  ~OutputClaim();

  // The file now stands at the path, and is protected for the rest of the run.
  void keep(const struct stat& written);

 private:
  std::optional<std::pair<FileId, std::string>> place_;
};

// A check before any work is done. Returns a path that names the same file as an earlier one or as
// standard output, and throws FileError for one that is an input.
std::optional<std::string> find_shared_output(const std::vector<std::string>& paths);

}  // namespace voraz::cli
