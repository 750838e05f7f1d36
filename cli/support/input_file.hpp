#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "support/descriptor.hpp"
#include "voraz/detail/file.hpp"

namespace voraz::cli {

// A file, device or pipe, read without buffering. The path "-" is standard input. Symbolic links
// are followed, and folders refused. Failures throw FileError.
class InputFile {
 public:
  explicit InputFile(std::string path);

  [[nodiscard]] const std::string& path() const noexcept { return path_; }
  // For messages: the path, or "standard input".
  [[nodiscard]] const std::string& name() const noexcept { return file_.name(); }
  // As it was on opening.
  [[nodiscard]] const struct stat& status() const noexcept { return status_; }
  [[nodiscard]] bool is_terminal() const noexcept { return file_.is_terminal(); }
  // Whether it is a regular file, opened by its name.
  [[nodiscard]] bool is_named_file() const noexcept;
  // Known only for regular files, and only they allow read_at().
  [[nodiscard]] std::optional<std::uint64_t> size() const noexcept;

  // The next `count` bytes, or all that remain. read() will still deliver them.
  std::string_view peek(std::size_t count);
  // Fills some of the buffer and returns how much. Returns 0 only at the end. There it fails if
  // a regular file has shrunk or been rewritten, since what was read may never have been its
  // content.
  std::size_t read(std::span<std::byte> buffer);
  // Fills all of the buffer, and leaves the position of read() alone. Safe on several threads.
  void read_at(std::uint64_t offset, std::span<std::byte> buffer) const;
  // Everything from the present position on. A regular file over the limit is refused unread.
  std::string read_all(std::uint64_t limit = file::kNoLimit);

  // Call before reading. remove() then deletes the file, unless it is no longer what was read.
  void prepare_to_remove() { checksum_ = 0; }
  void remove() const;

 private:
  void check_end() const;
  [[nodiscard]] bool has_same_content() const;

  std::string path_;
  Descriptor file_;
  struct stat status_ = {};
  off_t start_ = 0;  // a shell may hand over a file of which some has been read
  std::string peeked_;
  std::uint64_t bytes_read_ = 0;
  std::optional<std::uint64_t> checksum_;  // of those bytes
  bool ended_ = false;
};

// The name that messages give the input at `path`.
std::string input_name(const std::string& path);

// All of a file, or of standard input for "-".
std::string read_file(const std::string& path, std::uint64_t limit = file::kNoLimit);

}  // namespace voraz::cli
