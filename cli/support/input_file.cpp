#include "support/input_file.hpp"

#include <fcntl.h>
#include <isa-l/crc64.h>
#include <unistd.h>

#include <algorithm>
#include <vector>

#include "support/guard.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kRereadSize = 1 << 18;

Descriptor open_input(const std::string& path) {
  const std::string name = input_name(path);
  return {path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_NOCTTY), name};
}

bool operator==(const timespec& a, const timespec& b) {
  return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

// The time of the last change, unlike that of the last write, cannot be set back.
bool same_version(const struct stat& a, const struct stat& b) {
  return file_id(a) == file_id(b) && a.st_size == b.st_size && a.st_mtim == b.st_mtim &&
         a.st_ctim == b.st_ctim;
}

std::uint64_t add_to_checksum(std::uint64_t checksum, std::span<const std::byte> bytes) {
  return crc64_ecma_refl(checksum, reinterpret_cast<const unsigned char*>(bytes.data()),
                         bytes.size());
}

}  // namespace

InputFile::InputFile(std::string path)
    : path_(std::move(path)), file_(open_input(path_)), status_(file_.status()) {
  if (S_ISDIR(status_.st_mode)) throw FileError(name(), "is a directory, not a file");
  protect_input(path_);
  if (S_ISFIFO(status_.st_mode)) file_.enlarge_pipe();
  if (S_ISREG(status_.st_mode)) {
    start_ = std::clamp<off_t>(::lseek(file_.number(), 0, SEEK_CUR), 0, status_.st_size);
  }
}

bool InputFile::is_named_file() const noexcept {
  return S_ISREG(status_.st_mode) && path_ != "-" && !named_descriptor(path_);
}

std::optional<std::uint64_t> InputFile::size() const noexcept {
  // The files in /proc claim to be empty.
  if (!S_ISREG(status_.st_mode) || status_.st_size == 0) return std::nullopt;
  return status_.st_size - start_;
}

std::string_view InputFile::peek(std::size_t count) {
  std::string start(count, '\0');
  std::size_t filled = 0;
  while (const std::size_t more = read(std::as_writable_bytes(std::span(start)).subspan(filled))) {
    filled += more;
  }
  peeked_.insert(0, start, 0, filled);
  return std::string_view(peeked_).substr(0, count);
}

std::size_t InputFile::read(std::span<std::byte> buffer) {
  if (!peeked_.empty()) {
    const std::size_t count = peeked_.copy(reinterpret_cast<char*>(buffer.data()), buffer.size());
    peeked_.erase(0, count);
    return count;
  }
  // A terminal would wait for more after its end of input.
  if (ended_ || buffer.empty()) return 0;
  const std::size_t count = file_.read_some(buffer);
  bytes_read_ += count;
  if (checksum_) checksum_ = add_to_checksum(*checksum_, buffer.first(count));
  if (count == 0) check_end();
  ended_ = count == 0;
  return count;
}

// A file that only grows, as a log does, has been read as it once was.
void InputFile::check_end() const {
  const auto expected = size();
  if (!expected) return;
  const struct stat now = file_.status();
  // The files in /sys, which never change, are all shorter than they claim.
  const bool came_short = bytes_read_ < *expected && !same_version(now, status_);
  if (came_short || now.st_size < status_.st_size) {
    throw FileError(name(), "changed while it was being read: it became shorter");
  }
  if (now.st_size == status_.st_size && now.st_mtim != status_.st_mtim) {
    throw FileError(name(), "changed while it was being read");
  }
}

void InputFile::read_at(std::uint64_t offset, std::span<std::byte> buffer) const {
  file_.read_at(start_ + offset, buffer);
}

std::string InputFile::read_all(std::uint64_t limit) {
  const auto source = [this](std::span<std::byte> buffer) { return read(buffer); };
  return naming_errors(name(), [&] { return file::read_all(source, size(), limit); });
}

// A write through a shared mapping may change neither of the file's times.
bool InputFile::has_same_content() const {
  std::vector<std::byte> buffer(std::min<std::uint64_t>(bytes_read_, kRereadSize));
  std::uint64_t checksum = 0;
  for (std::uint64_t offset = 0; offset < bytes_read_; offset += buffer.size()) {
    buffer.resize(std::min<std::uint64_t>(buffer.size(), bytes_read_ - offset));
    read_at(offset, buffer);
    checksum = add_to_checksum(checksum, buffer);
  }
  return checksum == checksum_;
}

void InputFile::remove() const {
  const bool same_content = has_same_content();
  struct stat now = {};
  if (::stat(path_.c_str(), &now) != 0) throw_system_error(name(), "remove");
  if (!same_content || !same_version(now, status_)) {
    throw FileError(name(), "changed while it was being read, so it was not removed");
  }
  if (::unlink(path_.c_str()) != 0) throw_system_error(name(), "remove");
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string read_file(const std::string& path, std::uint64_t limit) {
  return InputFile(path).read_all(limit);
}

}  // namespace voraz::cli
