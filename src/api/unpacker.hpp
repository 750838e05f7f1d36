// Restores .vrz or gzip data from its start, and can be used again for the next input.
#pragma once

#include <array>
#include <cstdint>
#include <exception>
#include <optional>
#include <span>

#include "api/container.hpp"
#include "frame/coder.hpp"
#include "frame/parser.hpp"
#include "gzip/reader.hpp"
#include "voraz/compress.hpp"

namespace voraz::api {

class Unpacker {
 public:
  explicit Unpacker(frame::Crew& crew) : crew_(crew) {}
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;

  // These borrow the input, and do not yet read it. The threads are the crew's.
  void start(const DecompressOptions& options, Bytes input);
  void start(const DecompressOptions& options, const Source& source);

  // One of these follows. The last runs on the calling thread, and is called until it returns 0.
  Totals drain(const Sink& sink);
  std::size_t fill(std::span<Byte> output);
  std::size_t read_some(std::span<std::byte> buffer);

  // For input in memory, which these leave unread. The first gives nothing for gzip, or where the
  // headers claim too much to take on trust.
  std::optional<std::uint64_t> credible_size();
  std::uint64_t size();

  void reserve();

 private:
  Container open();
  std::size_t read_input(std::span<std::byte> buffer);
  gzip::Reader& inflater();
  Bytes inflate();
  Bytes decode_next_block();
  // `place` gives the memory for a job's output, and `write` receives it.
  template <class Place, class Write>
  Totals decode_frames(Place place, Write write);

  frame::Crew& crew_;
  std::uint64_t max_size_ = 0;
  frame::GivenBase base_;

  Bytes memory_;
  const Source* source_ = nullptr;
  std::array<Byte, kSignatureSize> signature_ = {};
  Bytes unread_;  // the signature, or all of the input if it is in memory
  bool source_ended_ = false;
  const Source input_ = [this](std::span<std::byte> buffer) { return read_input(buffer); };

  std::optional<Container> container_;
  frame::Parser parser_;
  std::optional<gzip::Reader> inflater_;
  std::uint64_t inflated_ = 0;
  Bytes ready_;
  std::exception_ptr failure_;
};

}  // namespace voraz::api
