#pragma once

#include <optional>
#include <span>

#include "entropy/census.hpp"
#include "entropy/context.hpp"
#include "entropy/descriptor.hpp"
#include "entropy/shared_code.hpp"

namespace voraz::entropy {

// The descriptors and footer, which say how to decode the rest of a payload. Empty if the block is
// stored, or the footer is impossible.
Bytes framing_of(Bytes payload, std::size_t block_size);

// Restores one block, a run at a time, so that the caller can checksum each while it is in cache.
// It trusts nothing in the payload, and allocates only to enlarge the scratch memory.
class BlockDecoder {
 public:
  // `output` has the block's exact size, at most kMaxBlockSize.
  BlockDecoder(Context& context, Bytes payload, std::span<Byte> output,
               const SharedCode* shared = nullptr);

  // The bytes just restored. Empty at the end of the block, or at a fault.
  Bytes next();

  // True if the whole block was restored, and the payload was used up exactly.
  [[nodiscard]] bool succeeded() const;

 private:
  bool open();
  bool sequence(std::span<Byte> output, unsigned depth);
  // Returns the run's size, or 0 at a fault.
  std::size_t run(std::span<Byte> room, unsigned depth);
  bool body(RunKind kind, std::span<Byte> output, unsigned depth);
  // A nested sequence, followed by kSlack readable bytes. Null at a fault.
  const Byte* nested(std::size_t size, unsigned parent_depth);
  const Byte* take_raw(std::size_t size);

  bool streams(const StreamDecoding& table, std::span<Byte> output);
  bool lanes(const kernels::TierDecoding& tier, std::size_t escape_count, std::span<Byte> output,
             unsigned depth);
  bool own_streams(std::span<Byte> output);
  bool own_lanes(std::span<Byte> output, unsigned depth);
  bool sparse(std::span<Byte> output, unsigned depth);
  bool planes(std::span<Byte> output, unsigned depth);
  bool peeled(std::span<Byte> output, unsigned depth);

  const kernels::Kernels& kernels_;
  Scratch& scratch_;
  const SharedCode* shared_;
  Bytes payload_;
  std::span<Byte> unfilled_;
  std::size_t raw_left_ = 0;
  DescriptorReader descriptors_;
  kernels::LaneReader lanes_;
  bool stored_;
  bool ok_;
};

}  // namespace voraz::entropy
