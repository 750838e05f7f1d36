#pragma once

#include <optional>
#include <span>

#include "entropy/checksum.hpp"
#include "entropy/context.hpp"
#include "entropy/descriptor.hpp"
#include "entropy/shared_code.hpp"

namespace voraz::entropy {

// The descriptors and footer, which say how to decode the rest of a payload. Empty if the block is
// stored, or the footer is impossible.
Bytes framing_of(Bytes payload, std::size_t block_size);

// Restores one block, a run at a time. It trusts nothing in the payload, allocates only to enlarge
// the scratch memory, and throws only what the base throws. The files in coders/ and transforms/
// define the members for each kind of run, which return false at a fault.
class BlockDecoder {
 public:
  // `output` has the block's exact size, at most kMaxBlockSize. `checksum`, if there is one, is
  // advanced over the output on the way.
  BlockDecoder(Context& context, Bytes payload, std::span<Byte> output,
               const SharedCode* shared = nullptr, BlockChecksum* checksum = nullptr);

  // The bytes just restored. Empty at the end of the block, or at a fault.
  Bytes next();

  // True if the whole block was restored, and the payload was used up exactly.
  [[nodiscard]] bool succeeded() const;

 private:
  using Room = std::span<Byte>;

  // A lanes run of either kind whose table and escapes have been read.
  struct Tier {
    bool is_short;
    kernels::TierDecoding codes;
    kernels::ShortDecoding short_codes;
    kernels::Escapes escapes;
  };

  bool open();
  bool sequence(Room output, unsigned depth);
  // Returns the run's size, or 0 at a fault.
  std::size_t run(Room room, unsigned depth);
  bool body(RunKind kind, Room output, unsigned depth);
  // A nested sequence, followed by kSlack readable bytes. Null at a fault.
  const Byte* nested(std::size_t size, unsigned parent_depth);
  // A nested sequence, where its run's own bytes will be.
  bool nested_in_place(Room output, unsigned parent_depth);
  const Byte* take_raw(std::size_t size);
  // The bytes of a run at `depth` are complete up to `end`, and still in cache.
  void reach(const Byte* end, unsigned depth);

  // coders/
  bool streams(const StreamDecoding& table, Room output);
  bool own_streams(Room output);
  bool flat(Room output, unsigned depth);
  bool open_tier(RunKind kind, std::size_t size, unsigned depth, Tier& tier);
  bool decode_tile(Tier& tier, Room output, std::size_t room);
  bool lanes(RunKind kind, Room output, unsigned depth);

  // transforms/
  bool sparse(unsigned width, Room output, unsigned depth);
  bool planes(Room output, unsigned depth);
  bool peeled(Room output, unsigned depth);
  bool floats(Room output, unsigned depth);
  std::optional<kernels::DifferenceLayout> difference_layout(std::size_t size);
  bool predicted(Room output, unsigned depth);
  bool based(Room output, unsigned depth);
  bool records(Room output, unsigned depth);

  const kernels::Kernels& kernels_;
  Scratch& scratch_;
  BaseBytes* base_;
  unsigned version_;
  const SharedCode* shared_;
  BlockChecksum* checksum_;
  Bytes payload_;
  Room unfilled_;
  std::size_t raw_left_ = 0;
  DescriptorReader descriptors_;
  kernels::LaneReader lanes_;
  bool stored_;
  bool ok_;
};

}  // namespace voraz::entropy
