// Reads any gzip file (RFC 1952). ISA-L inflates, and the framing is checked here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "voraz/compress.hpp"

namespace voraz::gzip {

// Takes one or more members, and then any number of zero bytes. Failures throw voraz::Error: input
// that does not begin as gzip is ErrorKind::foreign, and junk after a member ErrorKind::damaged.
class Reader {
 public:
  explicit Reader(Source source);
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  // Fills `buffer`, unless the data ends first. Returns the bytes written. Everything has been
  // checked only once a call has come up short. After a failure, every call fails likewise.
  std::size_t read(std::span<std::byte> buffer);

  // The bytes of input decoded so far: in the end, all of them.
  [[nodiscard]] std::uint64_t consumed() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace voraz::gzip
