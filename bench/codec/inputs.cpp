#include "codec/inputs.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>

#include "support/data.hpp"

namespace voraz::bench {
namespace {

namespace fs = std::filesystem;

Path existing(Path folder, const char* otherwise) {
  if (!fs::is_directory(folder)) throw NoData(otherwise);
  return folder;
}

}  // namespace

Path real_data() {
  return existing(test::data_folder(), "VORAZ_DATA names no folder of real data");
}

Path public_files() {
  return existing(VORAZ_SOURCE_DIR "/build-data/files", "bench/run has not fetched its files");
}

Path public_arrays() {
  const char* named = std::getenv("VORAZ_ARRAYS");
  return existing(named != nullptr ? named : VORAZ_SOURCE_DIR "/build-data/arrays",
                  "bench/run has not fetched its arrays");
}

std::size_t shrink() {
  const char* divisor = std::getenv("VORAZ_BENCH_SHRINK");
  return divisor != nullptr ? std::max<std::size_t>(1, std::stoul(divisor)) : 1;
}

Paths files_below(const Path& folder) {
  Paths paths;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

Data load(const Path& path) { return load_start(path, fs::file_size(path)); }

Data load_start(const Path& path, std::size_t size) {
  Data data(std::min<std::size_t>(size, fs::file_size(path)));
  std::ifstream file(path, std::ios::binary);
  if (!file.read(reinterpret_cast<char*>(data.data()), std::ssize(data)))
    throw std::runtime_error("cannot read " + path.string());
  return data;
}

Data repeat_to(const Data& part, std::size_t size) {
  Data data(size);
  for (std::size_t at = 0; at < size; at += part.size())
    std::copy_n(part.begin(), std::min(part.size(), size - at), &data[at]);
  return data;
}

}  // namespace voraz::bench
