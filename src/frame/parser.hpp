// Walks frames from their start, and checks all of the framing that needs no decoding.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "frame/block.hpp"
#include "frame/checksum.hpp"
#include "frame/input.hpp"

namespace voraz::frame {

class Parser {
 public:
  // If there are `warnings`, a bad or short index is added to them and is no failure.
  void start(Input input, std::uint64_t max_size, std::vector<std::string>* warnings = nullptr);

  // False at the end of the last frame and of any zeros after it. The payload lies in `buffer`,
  // unless the input is in memory.
  bool next(Block& block, Buffer& buffer);

  // The two halves of next(), for those who do not want every payload.
  bool next_header(Block& block, Buffer& buffer);
  void read_payload(Block& block, Buffer& buffer);
  void skip_payload(const Block& block);

  // True only if it is known, without reading on, that no block follows.
  [[nodiscard]] bool is_at_last_index() const;
  [[nodiscard]] Totals totals() const { return {input_.offset(), restored_}; }
  [[nodiscard]] std::uint64_t padding() const { return padding_; }

 private:
  enum class Expect { frame, block, index, nothing };

  Bytes require(std::size_t size, Buffer& buffer, const char* part);
  BlockHeader read_header(Buffer& buffer);
  bool open_frame(Buffer& buffer);
  void read_base_record(const BlockHeader& header, Buffer& buffer);
  void skip_padding(std::uint64_t start, Buffer& buffer);
  void end_frame(Buffer& buffer);
  void check_index(Buffer& buffer);

  Input input_;
  std::uint64_t max_size_ = 0;
  std::vector<std::string>* warnings_ = nullptr;
  std::uint64_t restored_ = 0;
  std::uint64_t padding_ = 0;
  Expect expect_ = Expect::nothing;
  Opening frame_;
  std::uint64_t frame_size_ = 0;
  Checksum expected_index_;  // stands in for the entries, so that memory stays constant
  // Frames in a row mostly have the same record, and then share it.
  std::shared_ptr<const BaseRecord> last_record_;
  std::vector<Byte> last_record_bytes_;
};

}  // namespace voraz::frame
