#include "text/input.hpp"

#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>
#include <vector>

#include "text/encoding.hpp"

namespace voraz::text {
namespace {

constexpr std::size_t kChunk = std::size_t{1} << 18;

void check_size(std::uint64_t size, std::uint64_t limit) {
  if (size <= limit) return;
  throw Error(ErrorKind::limit,
              "the text is larger than the limit of " + std::to_string(limit) + " bytes");
}

Error cannot_read(const std::filesystem::path& path) {
  const std::string cause = std::generic_category().message(errno);
  return {ErrorKind::io, "cannot read " + path.string() + ": " + cause};
}

// Appends the first member to `out`, and returns what follows it.
std::string_view inflate_member(std::string_view bytes, inflate_state& state,
                                std::vector<std::uint8_t>& chunk, std::uint64_t limit,
                                std::string& out) {
  isal_inflate_init(&state);
  state.crc_flag = ISAL_GZIP;
  while (state.block_state != ISAL_BLOCK_FINISH) {
    const auto offered = static_cast<std::uint32_t>(std::min<std::size_t>(bytes.size(), 1 << 30));
    state.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(bytes.data()));
    state.avail_in = offered;
    state.next_out = chunk.data();
    state.avail_out = static_cast<std::uint32_t>(chunk.size());
    if (isal_inflate(&state) != ISAL_DECOMP_OK) {
      throw Error(ErrorKind::damaged, "the gzip data is damaged");
    }
    const std::size_t taken = offered - state.avail_in;
    const std::size_t made = chunk.size() - state.avail_out;
    if (taken == 0 && made == 0 && state.block_state != ISAL_BLOCK_FINISH) {
      throw Error(ErrorKind::truncated, "the gzip data is cut short");
    }
    check_size(out.size() + made, limit);
    out.append(reinterpret_cast<const char*>(chunk.data()), made);
    bytes.remove_prefix(taken);
  }
  return bytes;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::uint64_t limit) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (!file) throw cannot_read(path);
  std::string bytes;
  std::error_code unsized;
  if (const auto size = std::filesystem::file_size(path, unsized); !unsized) {
    check_size(size, limit);
    bytes.reserve(size);
  }
  std::vector<char> chunk(kChunk);
  while (const std::size_t got = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    check_size(bytes.size() + got, limit);
    bytes.append(chunk.data(), got);
  }
  if (std::ferror(file.get()) != 0) throw cannot_read(path);
  return bytes;
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

std::string gunzip(std::string_view bytes, std::uint64_t limit) {
  const auto state = std::make_unique<inflate_state>();
  std::vector<std::uint8_t> chunk(kChunk);
  std::string out;
  do {
    bytes = inflate_member(bytes, *state, chunk, limit, out);
  } while (is_gzip(bytes));
  // Tape and tar pad with zeros.
  if (bytes.find_first_not_of('\0') != std::string_view::npos) {
    throw Error(ErrorKind::damaged, "other data follows the end of the gzip data");
  }
  return out;
}

std::string to_text(std::string bytes, std::uint64_t limit) {
  if (is_gzip(bytes)) bytes = gunzip(bytes, limit);
  check_size(bytes.size(), limit);
  return to_utf8(std::move(bytes));
}

Error error_at(std::size_t line, const std::string& cause, ErrorKind kind) {
  return {kind, "line " + std::to_string(line) + ": " + cause};
}

std::size_t line_of(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
    if (text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) ++line;
  }
  return line;
}

}  // namespace voraz::text
