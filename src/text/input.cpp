#include "text/input.hpp"

#include <algorithm>
#include <new>
#include <vector>

#include "gzip/reader.hpp"
#include "text/encoding.hpp"
#include "voraz/detail/file.hpp"

namespace voraz::text {
namespace {

void check_size(std::uint64_t size, std::uint64_t limit) {
  if (size <= limit) return;
  throw Error(ErrorKind::limit,
              "the text is larger than the limit of " + std::to_string(limit) + " bytes");
}

std::string gunzip(std::span<const std::byte> packed, std::uint64_t limit) {
  gzip::Reader reader([&packed](std::span<std::byte> buffer) {
    const std::size_t size = std::min(buffer.size(), packed.size());
    std::copy_n(packed.begin(), size, buffer.begin());
    packed = packed.subspan(size);
    return size;
  });
  std::uint64_t total = 0;
  const auto read = [&](std::span<std::byte> buffer) {
    const std::size_t size = reader.read(buffer);
    check_size(total += size, limit);
    return size;
  };
  try {
    return file::read_all(read);
  } catch (const std::bad_alloc&) {
    // More memory would not help if the text is over the limit, so find out which it is.
    for (std::vector<std::byte> scrap(std::size_t{1} << 18); read(scrap) != 0;) {
    }
    throw;
  }
}

}  // namespace

std::string to_text(std::string bytes, std::uint64_t limit) {
  const auto raw = std::as_bytes(std::span(bytes));
  if (gzip::is_gzip(raw)) bytes = gunzip(raw, limit);
  check_size(bytes.size(), limit);
  return to_utf8(std::move(bytes));
}

Error error_at(std::size_t line, const std::string& cause, ErrorKind kind) {
  return {kind, "line " + std::to_string(line) + ": " + cause};
}

}  // namespace voraz::text
