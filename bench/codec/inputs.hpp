// Where the data of the races comes from.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <vector>

namespace voraz::bench {

using Input = std::span<const std::byte>;
using Output = std::span<std::byte>;
using Data = std::vector<std::byte>;
using Path = std::filesystem::path;
using Paths = std::vector<Path>;

// A whole folder of data is absent, so the section that needs it is skipped.
struct NoData : std::runtime_error {
  using std::runtime_error::runtime_error;
};

Path real_data();      // the folder that VORAZ_DATA names
Path public_files();   // saved by bench/python/public_files.py
Path public_arrays();  // saved by bench/python/public_arrays.py

// VORAZ_BENCH_SHRINK divides the largest buffers, and cuts each race to one round. It is for trying
// the benchmark out: the speeds then mean nothing.
std::size_t shrink();

Paths files_below(const Path& folder);  // sorted
Data load(const Path& path);
Data load_start(const Path& path, std::size_t size);
Data repeat_to(const Data& part, std::size_t size);

}  // namespace voraz::bench
