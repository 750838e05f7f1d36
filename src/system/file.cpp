#include "system/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

namespace voraz::file {
namespace {

constexpr std::size_t kChunkSize = std::size_t{256} << 10;

// "cannot ACTION PATH: CAUSE", from errno.
[[noreturn]] void fail_system(const char* action, const std::filesystem::path* path) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(ErrorKind::io, std::string("cannot ") + action +
                                 (path != nullptr ? " " + path->string() : "") + ": " + cause);
}

// The one read loop. Without an offset, it reads from the file's position.
std::size_t read_once(int descriptor, std::optional<std::uint64_t> offset,
                      std::span<std::byte> buffer, const std::filesystem::path* path) {
  while (true) {
    const ssize_t count =
        offset ? ::pread(descriptor, buffer.data(), buffer.size(), static_cast<off_t>(*offset))
               : ::read(descriptor, buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    pollfd request = {descriptor, POLLIN, 0};
    if (errno == EAGAIN && ::poll(&request, 1, -1) >= 0) continue;
    if (errno != EINTR) fail_system("read", path);
  }
}

std::size_t fill(int descriptor, std::uint64_t offset, std::span<std::byte> buffer,
                 const std::filesystem::path* path) {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const std::size_t count = read_once(descriptor, offset + filled, buffer.subspan(filled), path);
    if (count == 0) break;
    filled += count;
  }
  return filled;
}

void check_size(std::uint64_t size, std::uint64_t limit) {
  if (size <= limit) return;
  throw Error(ErrorKind::limit,
              "the input is larger than the limit of " + std::to_string(limit) + " bytes");
}

}  // namespace

std::size_t read_some(int descriptor, std::span<std::byte> buffer) {
  return read_once(descriptor, std::nullopt, buffer, nullptr);
}

std::size_t read_at(int descriptor, std::uint64_t offset, std::span<std::byte> buffer) {
  return fill(descriptor, offset, buffer, nullptr);
}

std::string read_all(const std::function<std::size_t(std::span<std::byte>)>& source,
                     std::optional<std::uint64_t> expected_size, std::uint64_t limit) {
  std::string bytes;
  if (expected_size) {
    check_size(*expected_size, limit);
    // The spare byte lets the last read find the end without moving the rest.
    bytes.reserve(*expected_size + 1);
  }
  for (std::size_t filled = 0;;) {
    // Memory is cleared a chunk at a time, just before it is filled.
    if (filled == bytes.size()) {
      const std::size_t spare = bytes.capacity() - filled;
      bytes.resize(filled + (spare == 0 ? kChunkSize : std::min(spare, kChunkSize)));
    }
    const std::size_t count = source(std::as_writable_bytes(std::span(bytes)).subspan(filled));
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    check_size(filled += count, limit);
  }
}

std::string read_all(const std::filesystem::path& path, std::uint64_t limit) {
  const Reader file(path);
  return read_all([&](std::span<std::byte> buffer) { return file.read_some(buffer); },
                  file.expected_size(), limit);
}

Reader::Reader(std::filesystem::path path)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY)) {
  if (descriptor_ < 0) fail_system("open", &path_);
}

Reader::~Reader() { ::close(descriptor_); }

std::uint64_t Reader::seek_to_end() const {
  const off_t end = ::lseek(descriptor_, 0, SEEK_END);
  if (end < 0) fail_system("seek in", &path_);
  return static_cast<std::uint64_t>(end);
}

std::optional<std::uint64_t> Reader::expected_size() const {
  struct stat status = {};
  if (::fstat(descriptor_, &status) != 0) fail_system("examine", &path_);
  if (!S_ISREG(status.st_mode) || status.st_size == 0) return std::nullopt;
  return status.st_size;
}

std::size_t Reader::read_some(std::span<std::byte> buffer) const {
  return read_once(descriptor_, std::nullopt, buffer, &path_);
}

void Reader::read_at(std::uint64_t offset, std::span<std::byte> buffer) const {
  if (fill(descriptor_, offset, buffer, &path_) < buffer.size()) {
    throw Error(ErrorKind::truncated, path_.string() + " became shorter while it was being read");
  }
}

}  // namespace voraz::file
