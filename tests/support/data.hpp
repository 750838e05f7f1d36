#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace voraz::test {

// The public data sets are not part of the project. Tests that use them skip when this is absent.
inline std::filesystem::path data_folder() {
  const char* named = std::getenv("VORAZ_DATA");
  return named != nullptr ? named : VORAZ_SOURCE_DIR "/../shared/data";
}

inline bool have_data() { return std::filesystem::is_directory(data_folder()); }

inline std::string read_file(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot open " + path.string());
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

}  // namespace voraz::test
