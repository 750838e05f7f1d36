#include "frame/coder.hpp"

#include "voraz/detail/threads.hpp"

namespace voraz::frame {
namespace {

// More stretches, regions or matches than a block has in practice.
constexpr std::size_t kManyParts = 2048;

}  // namespace

void Coder::bind(const Opening& frame, const GivenBase& base) {
  context_.base = frame.base ? &base_ : nullptr;
  if (frame.base) base_.bind(frame.base, base);
}

BlockHeader Coder::encode(const Job& job, entropy::Effort effort, const GivenBase& base,
                          Byte* output) {
  bind(job.block.frame, base);
  context_.effort = effort;
  return encode_block(job.block.frame, job.block.number, job.plain, job.known, context_, stretches_,
                      output);
}

void Coder::decode(const Block& block, const GivenBase& base, Byte* output) {
  bind(block.frame, base);
  const Verdict verdict = decode_block(block, context_, output);
  // A run may be laid out by the base's values, so a wrong base can also keep it from decoding.
  if (verdict != Verdict::intact && used_base()) base_.fail_wrong_base();
  require_intact(block, verdict);
}

Bytes Coder::decode_start(const Block& block, const GivenBase& base, Byte* output,
                          std::size_t at_least) {
  try {
    decode(block, base, output);
    return {output, block.header.size};
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::wrong_base) throw;
    const std::size_t size = decode_without_base(block, context_, output);
    if (size < at_least) throw;
    return {output, size};
  }
}

void Coder::reserve() {
  context_.scratch.reserve(kBlockSize, entropy::kLatestVersion);
  stretches_.reserve(kManyParts);
}

Crew::Crew(unsigned threads, std::size_t stored_room)
    : Pipeline(thread_count(threads), [stored_room](Coder& coder, std::span<Job> jobs) {
        coder.reserve();
        for (Job& job : jobs) {
          job.plain_buffer.sized(kBlockSize);
          job.stored_buffer.sized(stored_room);
          job.known.regions.reserve(kManyParts);
          job.known.matches.reserve(kManyParts);
        }
      }) {}

}  // namespace voraz::frame
