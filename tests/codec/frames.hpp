// The public API over plain vectors.
#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "codec/samples.hpp"
#include "voraz/archive.hpp"
#include "voraz/compress.hpp"

namespace voraz::test {

inline constexpr std::size_t kBlock = 512 << 10;

inline Data pack(const Data& data, const CompressOptions& options = {}) {
  return to_data(compress(bytes(data), options));
}

inline Data unpack(const Data& packed, const DecompressOptions& options = {}) {
  return to_data(decompress(bytes(packed), options));
}

inline Data part(const Data& data, std::size_t from, std::size_t to) {
  return to_data(std::span(data).subspan(from, to - from));
}

// Where each block of the first frame starts, and then where its index does.
inline std::vector<std::size_t> block_starts(const Data& packed) {
  const auto u24 = [&](std::size_t at) -> std::size_t {
    return packed[at] | packed[at + 1] << 8 | packed[at + 2] << 16;
  };
  const bool has_base = u24(5) == 0xFFFFFF;
  std::vector<std::size_t> starts = {has_base ? 5 + 14 + u24(8) : 5};
  for (std::size_t size = kBlock; size == kBlock;) {
    size = u24(starts.back());
    starts.push_back(starts.back() + 10 + u24(starts.back() + 3));
  }
  return starts;
}

// Delivers the data in pieces of random size, as a pipe might.
inline Source dribble(const Data& data, std::size_t most) {
  return [rest = bytes(data), most, random = Random(most)](std::span<std::byte> buffer) mutable {
    const std::size_t size = std::min({rest.size(), buffer.size(), 1 + random.below(most)});
    std::copy_n(rest.begin(), size, buffer.begin());
    rest = rest.subspan(size);
    return size;
  };
}

inline ReadAt reader_of(const Data& data) {
  return [&data](std::uint64_t offset, std::span<std::byte> buffer) {
    if (offset + buffer.size() > data.size()) throw std::out_of_range("a read passes the end");
    std::copy_n(bytes(data).subspan(offset).begin(), buffer.size(), buffer.begin());
  };
}

inline Sink append_to(Data& data) {
  return [&data](std::span<const std::byte> more) {
    const auto* first = reinterpret_cast<const std::uint8_t*>(more.data());
    data.insert(data.end(), first, first + more.size());
  };
}

template <class Call>
std::optional<Error> error_of(Call&& call) {
  try {
    call();
    return std::nullopt;
  } catch (const Error& error) {
    return error;
  }
}

template <class Call>
std::optional<ErrorKind> kind_of(Call&& call) {
  const std::optional<Error> error = error_of(call);
  return error ? std::optional(error->kind()) : std::nullopt;
}

template <class Call>
std::string message_of(Call&& call) {
  const std::optional<Error> error = error_of(call);
  return error ? error->what() : "no error";
}

}  // namespace voraz::test
