// Walks frames from their start, and checks all of the framing that needs no decoding.
#pragma once

#include <cstdint>

#include "frame/block.hpp"
#include "frame/buffer.hpp"
#include "frame/checksum.hpp"
#include "voraz/compress.hpp"

namespace voraz::frame {

class Parser {
 public:
  // Both borrow their input.
  Parser(Bytes data, std::uint64_t max_size) : data_(data), max_size_(max_size) {}
  Parser(const Source& source, std::uint64_t max_size) : source_(&source), max_size_(max_size) {}

  // False at the end of the last frame. A source's payload is read into `buffer`.
  bool next(Block& block, Buffer& buffer);

  [[nodiscard]] Totals totals() const { return {offset_, restored_}; }

 private:
  enum class Expect { frame, block, index };

  Bytes take(std::size_t size, Buffer& buffer);
  Bytes require(std::size_t size, Buffer& buffer, const char* part);
  void check_index(Buffer& buffer);

  Bytes data_;
  const Source* source_ = nullptr;
  std::uint64_t max_size_;
  std::uint64_t offset_ = 0;
  std::uint64_t restored_ = 0;
  Expect expect_ = Expect::frame;
  std::uint64_t frame_size_ = 0;
  Checksum expected_index_;  // stands in for the entries, so that memory stays constant
};

}  // namespace voraz::frame
