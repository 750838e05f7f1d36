// Reads any gzip file (RFC 1952). ISA-L inflates, and the framing is checked here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "voraz/compress.hpp"

namespace voraz::gzip {

inline bool is_gzip(std::span<const std::byte> start) {
  return start.size() >= 2 && start[0] == std::byte{0x1F} && start[1] == std::byte{0x8B};
}

// Takes one or more members, and then any number of zero bytes. Failures throw voraz::Error: input
// that does not begin as gzip is ErrorKind::foreign, and junk after a member ErrorKind::damaged.
class Reader {
 public:
  explicit Reader(Source source);
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  // Fills some of `buffer`, and returns 0 only once everything has been read and checked. All that
  // was decoded before a failure is delivered first. From then on, every call fails.
  std::size_t read(std::span<std::byte> buffer);

  // Takes whatever the source gives next for a new file.
  void restart();

  // The bytes of input decoded so far: in the end, all of them.
  [[nodiscard]] std::uint64_t consumed() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace voraz::gzip
