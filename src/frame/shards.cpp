#include "frame/shards.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "layout/header.hpp"

namespace voraz::frame {
namespace {

std::optional<Contents> read_header(const Peek& peek, std::uint64_t start, std::uint64_t size) {
  constexpr std::size_t kFirstLook = 4096;
  std::vector<Byte> prefix;
  layout::Parsed parsed = {.header = std::nullopt, .wanted = kFirstLook};
  while (parsed.wanted > 0 && start + prefix.size() < size) {
    const std::size_t wanted = std::min<std::uint64_t>(parsed.wanted, size - start);
    std::exception_ptr failure;
    try {
      while (prefix.size() < wanted) {
        const Bytes more = peek(start + prefix.size());
        const std::size_t taken = std::min(more.size(), wanted - prefix.size());
        prefix.insert(prefix.end(), more.begin(), more.begin() + taken);
      }
    } catch (const Error&) {
      // The header may end before the bytes that cannot be had.
      failure = std::current_exception();
    }
    parsed = layout::parse_header(std::as_bytes(std::span(prefix)), layout::Detail::everything);
    if (failure && parsed.wanted > 0) std::rethrow_exception(failure);
  }
  if (!parsed.header) return std::nullopt;
  return std::move(parsed.header->contents);
}

std::uint64_t extent_of(const Contents& contents) {
  std::uint64_t end = 0;
  for (const Tensor& tensor : contents.tensors) end = std::max(end, tensor.offset + tensor.size);
  return end;
}

}  // namespace

Shards find_shards(const Peek& peek, std::uint64_t size, std::span<const std::uint64_t> starts,
                   Overrun overrun) {
  const std::uint64_t limit =
      overrun == Overrun::allow ? std::numeric_limits<std::uint64_t>::max() : size;
  Shards shards;
  for (std::uint64_t start = 0; start < size;) {
    std::optional<Contents> contents;
    try {
      contents = read_header(peek, start, size);
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::io) throw;
      if (!shards.failure) shards.failure = std::current_exception();
    }
    std::uint64_t extent = 0;
    if (contents && extent_of(*contents) <= limit - start) {
      extent = extent_of(*contents);
      for (Tensor& tensor : contents->tensors) tensor.offset += start;
      shards.found.push_back({start, *std::move(contents)});
    }
    const auto later = std::upper_bound(starts.begin(), starts.end(), start);
    start = extent > 0 ? start + extent : later != starts.end() ? *later : size;
  }
  return shards;
}

}  // namespace voraz::frame
