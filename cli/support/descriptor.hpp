#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace voraz::cli {

// What every name of one file has in common.
using FileId = std::pair<dev_t, ino_t>;

inline FileId file_id(const struct stat& status) { return {status.st_dev, status.st_ino}; }

// An open file and the name that messages give it. Calls carry on after an interruption, wait if
// the file was inherited in non-blocking mode, and throw FileError.
class Descriptor {
 public:
  Descriptor() = default;
  // Owns `number`. Given the -1 of a failed call, throws "NAME: cannot ACTION: ..." from errno.
  Descriptor(int number, const std::string& name, const char* action = "open");
  Descriptor(Descriptor&& other) noexcept { *this = std::move(other); }
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  [[nodiscard]] int number() const noexcept { return number_; }
  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] struct stat status() const;
  [[nodiscard]] bool is_terminal() const noexcept;

  // Returns 0 only at the end.
  [[nodiscard]] std::size_t read_some(std::span<std::byte> buffer) const;
  // Fills all of the buffer, and leaves the file's position alone.
  void read_at(std::uint64_t offset, std::span<std::byte> buffer) const;
  void write_all(std::span<const std::byte> bytes) const;
  // Moves on without writing, which leaves a hole once the file reaches past it.
  void skip(std::uint64_t count) const;
  void resize(std::uint64_t size) const;
  void sync() const;
  // Network file systems may report a full disk only now.
  void close();

  // Lets a pipe hold a whole block, so that its two ends take turns less often.
  void enlarge_pipe() const noexcept;

 private:
  int number_ = -1;
  std::string name_;
};

// With its last slash, or empty for a bare name.
inline std::string folder_of(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

// The descriptor behind a name such as /dev/stdout or /dev/fd/3. Such names are links, often to
// regular files, and must never be replaced or removed.
std::optional<int> named_descriptor(std::string_view path);

// If the program was started with standard input, output or error closed, the first file opened
// would take that place. Fills such places with descriptors on which every call fails.
void reserve_standard_descriptors();

}  // namespace voraz::cli
