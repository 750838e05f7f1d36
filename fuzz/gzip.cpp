// The reader gives one verdict on any bytes however they arrive, and restores what the writer
// or zlib wrote.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "../tests/gzip/streams.hpp"
#include "gzip/reader.hpp"
#include "gzip/writer.hpp"
#include "require.hpp"

namespace {

namespace gzip = voraz::gzip;
using voraz::fuzz::require;
using Bytes = std::vector<std::uint8_t>;

constexpr std::size_t kMaxRestored = std::size_t{1} << 20;

// Gives nothing for data that is refused, or that restores to kMaxRestored bytes or more.
std::optional<Bytes> restore(std::span<const std::uint8_t> file, std::size_t step) {
  gzip::Reader reader([&](std::span<std::byte> buffer) {
    const std::size_t size = std::min({file.size(), buffer.size(), step});
    if (size != 0) std::memcpy(buffer.data(), file.data(), size);
    file = file.subspan(size);
    return size;
  });
  Bytes data;
  Bytes buffer(step);
  try {
    while (data.size() < kMaxRestored) {
      const std::size_t size = reader.read(std::as_writable_bytes(std::span(buffer)));
      data.insert(data.end(), buffer.data(), buffer.data() + size);
      if (size == 0) return data;
    }
  } catch (const voraz::Error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

Bytes member(std::span<const std::uint8_t> chunk) {
  Bytes blocks(gzip::chunk_room(chunk.size()));
  blocks.resize(gzip::encode_chunk(chunk, blocks.data()));
  const auto ending = gzip::ending(gzip::crc32(chunk), chunk.size());
  Bytes file(gzip::kHeader.begin(), gzip::kHeader.end());
  file.insert(file.end(), blocks.begin(), blocks.end());
  file.insert(file.end(), ending.begin(), ending.end());
  return file;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::size_t kLongStep = std::size_t{128} << 10;
  const std::span input(data, size);
  require(restore(input, kLongStep) == restore(input, 1 + size % 61));
  const Bytes chunk(data, data + std::min(size, gzip::kMaxChunkSize));
  require(restore(member(chunk), kLongStep) == chunk);
  // Unlike ours, its members hold repeats and can end at any bit.
  const std::string foreign =
      voraz::test::zlib_gzip(std::string(chunk.begin(), chunk.end()), static_cast<int>(size % 10));
  require(restore(Bytes(foreign.begin(), foreign.end()), kLongStep) == chunk);
  return 0;
}
