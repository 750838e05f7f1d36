#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

namespace voraz::frame {

// A file open for reading at any offset, from any number of threads. Failures are ErrorKind::io.
class File {
 public:
  explicit File(const std::filesystem::path& path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] std::uint64_t size() const;
  void read_at(std::uint64_t offset, std::span<std::byte> buffer) const;

 private:
  int descriptor_;
};

}  // namespace voraz::frame
