#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "voraz/detail/file.hpp"

namespace voraz::file {

// A file open for reading, from any number of threads. Failures name it.
class Reader {
 public:
  explicit Reader(std::filesystem::path path);
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  ~Reader();

  // Moves the position of read_some() to the end.
  [[nodiscard]] std::uint64_t seek_to_end() const;
  // Nothing for pipes, devices and the files in /proc, which claim to be empty.
  [[nodiscard]] std::optional<std::uint64_t> expected_size() const;

  [[nodiscard]] std::size_t read_some(std::span<std::byte> buffer) const;
  // Fills all of the buffer. If the file has become too short, that is ErrorKind::truncated.
  void read_at(std::uint64_t offset, std::span<std::byte> buffer) const;

 private:
  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace voraz::file
