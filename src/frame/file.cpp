#include "frame/file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "frame/errors.hpp"
#include "voraz/error.hpp"

namespace voraz::frame {
namespace {

[[noreturn]] void fail_system(int error, const std::string& action) {
  throw Error(ErrorKind::io, action + ": " + std::generic_category().message(error));
}

}  // namespace

File::File(const std::filesystem::path& path)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ >= 0) return;
  const int error = errno;
  fail_system(error, "cannot open " + path.string());
}

File::~File() { ::close(descriptor_); }

std::uint64_t File::size() const {
  const off_t end = ::lseek(descriptor_, 0, SEEK_END);
  if (end < 0) fail_system(errno, "cannot seek");
  return static_cast<std::uint64_t>(end);
}

void File::read_at(std::uint64_t offset, std::span<std::byte> buffer) const {
  while (!buffer.empty()) {
    const ssize_t got =
        ::pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
    const int error = errno;
    if (got < 0 && error == EINTR) continue;
    if (got < 0) fail_system(error, "cannot read byte " + std::to_string(offset));
    if (got == 0) fail_truncated("its size when it was opened", offset);
    buffer = buffer.subspan(static_cast<std::size_t>(got));
    offset += static_cast<std::uint64_t>(got);
  }
}

}  // namespace voraz::frame
