// Test data, and gzip streams made and read by Voraz and by zlib.
#pragma once

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "gzip/reader.hpp"

namespace voraz::test {

inline std::span<const std::uint8_t> as_u8(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string noise(std::size_t size, unsigned symbols = 256, unsigned first = 0) {
  std::mt19937 random(size + symbols);
  std::string data(size, '\0');
  for (char& byte : data) byte = static_cast<char>(first + random() % symbols);
  return data;
}

inline std::string zlib_gzip(std::string_view data, int level = 6, gz_header* header = nullptr,
                             int strategy = Z_DEFAULT_STRATEGY) {
  z_stream stream{};
  deflateInit2(&stream, level, Z_DEFLATED, 16 + MAX_WBITS, 8, strategy);
  if (header != nullptr) deflateSetHeader(&stream, header);
  std::string file(deflateBound(&stream, data.size()) + 64, '\0');
  stream.next_in = as_u8(data).data();
  stream.avail_in = data.size();
  stream.next_out = reinterpret_cast<Bytef*>(file.data());
  stream.avail_out = file.size();
  const int status = deflate(&stream, Z_FINISH);
  file.resize(stream.total_out);
  deflateEnd(&stream);
  if (status != Z_STREAM_END) throw std::runtime_error("zlib cannot compress");
  return file;
}

// Demands a single member that restores to at most `capacity` bytes.
inline std::string zlib_gunzip(std::string_view file, std::size_t capacity) {
  z_stream stream{};
  inflateInit2(&stream, 16 + MAX_WBITS);
  std::string data(capacity + 1, '\0');
  stream.next_in = as_u8(file).data();
  stream.avail_in = file.size();
  stream.next_out = reinterpret_cast<Bytef*>(data.data());
  stream.avail_out = data.size();
  const bool whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_in == 0;
  data.resize(stream.total_out);
  inflateEnd(&stream);
  if (!whole) throw std::runtime_error("zlib refuses the stream");
  return data;
}

inline Source source_of(std::string_view file, std::size_t step = SIZE_MAX) {
  return [file, step](std::span<std::byte> buffer) mutable {
    const std::size_t size = std::min({file.size(), buffer.size(), step});
    file.remove_prefix(file.copy(reinterpret_cast<char*>(buffer.data()), size));
    return size;
  };
}

inline std::string read_all(gzip::Reader& reader, std::size_t step = 100'000) {
  std::string data;
  std::string buffer(step, '\0');
  while (const std::size_t size = reader.read(std::as_writable_bytes(std::span(buffer)))) {
    data.append(buffer, 0, size);
  }
  return data;
}

inline std::string gunzip(std::string_view file, std::size_t input_step = SIZE_MAX,
                          std::size_t output_step = 100'000) {
  gzip::Reader reader(source_of(file, input_step));
  return read_all(reader, output_step);
}

}  // namespace voraz::test
