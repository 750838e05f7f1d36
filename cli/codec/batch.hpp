#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/input_file.hpp"

namespace voraz::cli {

// Opens each file and hands it to `work`. A failure is reported with the file's name, and does not
// stop the rest. Returns the exit status.
int for_each_file(const std::vector<std::string>& paths,
                  const std::function<void(InputFile&)>& work);

// The same, but a terminal is refused: nobody types compressed data.
int for_each_compressed_file(const std::vector<std::string>& paths,
                             const std::function<void(InputFile&)>& work);

}  // namespace voraz::cli
