// The threads that code blocks, and their memory.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <vector>

#include "frame/base_reader.hpp"
#include "frame/block.hpp"
#include "frame/buffer.hpp"
#include "system/pipeline.hpp"

namespace voraz::frame {

using GivenBase = std::shared_ptr<const BaseFiles>;  // null if the caller has none

// One block on its way from plain bytes to stored ones, or back.
struct Job {
  Bytes plain;
  Bytes stored;
  Block block;
  layout::Known known;
  Byte* destination = nullptr;
  std::uint64_t restored_offset = 0;
  std::uint32_t plain_checksum = 0;  // for a container that has just one, at its end
  std::exception_ptr failure;        // for a run that goes on regardless
  Buffer plain_buffer;
  Buffer stored_buffer;
};

// What one thread codes with.
class Coder {
 public:
  // Codes job.plain as the block that job.block numbers.
  BlockHeader encode(const Job& job, entropy::Effort effort, const GivenBase& base, Byte* output);

  // Fills header.size bytes of `output`, or throws ErrorKind::damaged or ErrorKind::wrong_base.
  void decode(const Block& block, const GivenBase& base, Byte* output);
  // The same, but with a missing or wrong base it gives as much of the start as needs none.
  Bytes decode_start(const Block& block, const GivenBase& base, Byte* output, std::size_t at_least);

  [[nodiscard]] bool used_base() const { return context_.base != nullptr && base_.was_used(); }

  entropy::Scratch& scratch() { return context_.scratch; }
  void reserve();

 private:
  void bind(const Opening& frame, const GivenBase& base);

  entropy::Context context_;
  std::vector<entropy::Stretch> stretches_;
  BaseReader base_;
};

class Crew : public Pipeline<Job, Coder> {
 public:
  // 0 threads means every usable core. `stored_room` is the most that a job stores.
  explicit Crew(unsigned threads, std::size_t stored_room = kMaxStoredBlock);
};

}  // namespace voraz::frame
