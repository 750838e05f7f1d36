#include "support/descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <charconv>

#include "support/report.hpp"
#include "voraz/detail/file.hpp"

namespace voraz::cli {
namespace {

// The most that Linux grants an ordinary user by default.
constexpr int kPipeSize = 1 << 20;

// Whether the write that has just failed is worth repeating.
bool wait_to_retry(int number) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd request = {number, POLLOUT, 0};
  return ::poll(&request, 1, -1) >= 0 || errno == EINTR;
}

}  // namespace

Descriptor::Descriptor(int number, const std::string& name, const char* action) : number_(number) {
  if (number < 0) throw_system_error(name, action);
  name_ = name;
}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  std::swap(name_, other.name_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

struct stat Descriptor::status() const {
  struct stat status = {};
  if (::fstat(number_, &status) != 0) throw_system_error(name_, "examine");
  return status;
}

bool Descriptor::is_terminal() const noexcept { return ::isatty(number_) == 1; }

std::size_t Descriptor::read_some(std::span<std::byte> buffer) const {
  return naming_errors(name_, [&] { return file::read_some(number_, buffer); });
}

void Descriptor::read_at(std::uint64_t offset, std::span<std::byte> buffer) const {
  if (naming_errors(name_, [&] { return file::read_at(number_, offset, buffer); }) <
      buffer.size()) {
    throw FileError(name_, "became shorter while it was being read");
  }
}

void Descriptor::write_all(std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(number_, bytes.data(), bytes.size());
    if (count > 0) {
      bytes = bytes.subspan(static_cast<std::size_t>(count));
    } else if (count == 0) {
      throw_system_error(name_, "write", ENOSPC);
    } else if (!wait_to_retry(number_)) {
      throw_system_error(name_, "write");
    }
  }
}

void Descriptor::skip(std::uint64_t count) const {
  if (::lseek(number_, static_cast<off_t>(count), SEEK_CUR) < 0) throw_system_error(name_, "write");
}

void Descriptor::resize(std::uint64_t size) const {
  if (::ftruncate(number_, static_cast<off_t>(size)) != 0) throw_system_error(name_, "write");
}

void Descriptor::sync() const {
  // EINVAL: this kind of file has nothing to sync, as with folders on some network file systems.
  if (::fsync(number_) != 0 && errno != EINVAL) throw_system_error(name_, "sync");
}

void Descriptor::close() {
  if (::close(std::exchange(number_, -1)) != 0) throw_system_error(name_, "write");
}

void Descriptor::enlarge_pipe() const noexcept {
  const int size = ::fcntl(number_, F_GETPIPE_SZ);
  if (size > 0 && size < kPipeSize) ::fcntl(number_, F_SETPIPE_SZ, kPipeSize);
}

std::optional<int> named_descriptor(std::string_view path) {
  if (path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  if (path == "/dev/stdin") return STDIN_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (!path.starts_with(folder)) continue;
    int number = 0;
    const char* end = path.data() + path.size();
    const auto result = std::from_chars(path.data() + folder.size(), end, number);
    if (result.ec == std::errc() && result.ptr == end) return number;
  }
  return std::nullopt;
}

void reserve_standard_descriptors() {
  for (const int number : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(number, F_GETFD) >= 0) continue;
    if (::open("/dev/null", number == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) {
      throw_system_error("/dev/null", "open");
    }
  }
}

}  // namespace voraz::cli
