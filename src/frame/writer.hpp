// Turns blocks of input into the parts of one frame. The caller moves the bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "frame/base_matcher.hpp"
#include "frame/coder.hpp"
#include "layout/survey.hpp"

namespace voraz::frame {

class Writer {
 public:
  struct Settings {
    unsigned version = entropy::kLatestVersion;
    entropy::Effort effort = entropy::Effort::normal;
    layout::Hints hints = {};
    const BaseChoice* base = nullptr;
  };

  // The most that a frame adds to its input.
  static std::size_t overhead(std::size_t size, const BaseChoice* base);
  // The most that encode() needs.
  [[nodiscard]] std::size_t room_for(std::size_t size) const {
    return BlockHeader::kSize + size + (opening_.base ? kStoredChecksumSize : 0);
  }

  Writer() = default;
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  void start(const Settings& settings);

  // For each block in order. Returns what must be written before it: for the first, the opening.
  Bytes survey(Job& job);
  // For any number of blocks at once. Sets job.stored.
  void encode(Job& job, Coder& coder, Byte* output) const;
  // For each block in order.
  void commit(const Job& job);
  Bytes ending();

  // So that frames of up to this size need no more memory.
  void reserve(std::uint64_t size);

 private:
  Bytes open();
  void append(std::uint64_t value, std::size_t size);

  Opening opening_;
  entropy::Effort effort_ = entropy::Effort::normal;
  GivenBase base_;
  std::optional<BaseMatcher> matcher_;
  layout::Survey survey_{layout::Hints()};
  std::uint64_t size_ = 0;
  std::vector<Byte> framing_;  // the opening, and then the index as it grows
};

}  // namespace voraz::frame
