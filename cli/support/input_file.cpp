#include "support/input_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>

#include "support/guard.hpp"
#include "support/report.hpp"

namespace voraz::cli {
namespace {

constexpr std::size_t kFirstBufferSize = 1 << 16;

Descriptor open_input(const std::string& path) {
  const std::string name = input_name(path);
  return {path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_NOCTTY), name};
}

bool same_version(const struct stat& a, const struct stat& b) {
  return file_id(a) == file_id(b) && a.st_size == b.st_size &&
         a.st_mtim.tv_sec == b.st_mtim.tv_sec && a.st_mtim.tv_nsec == b.st_mtim.tv_nsec;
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
  ended_ = count == 0;
  return count;
}

void InputFile::read_at(std::uint64_t offset, std::span<std::byte> buffer) const {
  file_.read_at(start_ + offset, buffer);
}

std::string InputFile::read_all() {
  // The spare byte lets the last read find the end without growing the buffer.
  std::string text(size().value_or(kFirstBufferSize) + 1, '\0');
  std::size_t filled = 0;
  while (const std::size_t count = read(std::as_writable_bytes(std::span(text)).subspan(filled))) {
    filled += count;
    if (filled == text.size()) text.resize(2 * filled);
  }
  text.resize(filled);
  return text;
}

void InputFile::remove() const {
  struct stat now = {};
  if (::stat(path_.c_str(), &now) != 0) throw_system_error(name(), "remove");
  if (!same_version(now, status_)) {
    throw FileError(name(), "changed while it was being read, so it was not removed");
  }
  if (::unlink(path_.c_str()) != 0) throw_system_error(name(), "remove");
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string read_file(const std::string& path) { return InputFile(path).read_all(); }

}  // namespace voraz::cli
