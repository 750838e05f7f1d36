// One block of a frame: a header, with its checksum, and the coded payload.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "entropy/context.hpp"
#include "entropy/encoder.hpp"
#include "frame/base_record.hpp"
#include "frame/format.hpp"
#include "layout/survey.hpp"

namespace voraz::frame {

// What a frame says before its first block.
struct Opening {
  unsigned version = 1;
  std::shared_ptr<const BaseRecord> base;
};

struct Block {
  BlockHeader header;
  Bytes payload;             // with the stored checksum, if there is one
  std::uint64_t number = 0;  // within its frame
  std::uint64_t offset = 0;  // of the header, in the compressed data
  Opening frame;
};

// Writes the header and payload of a block of `input`, in at most kMaxStoredBlock - kBlockSize
// bytes more than that.
BlockHeader encode_block(const Opening& frame, std::uint64_t number, Bytes input,
                         const layout::Known& known, entropy::Context& context,
                         std::vector<entropy::Stretch>& stretches, Byte* output);

enum class Verdict {
  intact,
  undecodable,
  bad_stored_checksum,
  // With a base, this means that the block is as it was written, and the base is not.
  bad_checksum,
};

// Fills header.size bytes of `output`.
[[nodiscard]] Verdict decode_block(const Block& block, entropy::Context& context, Byte* output);

// Throws ErrorKind::damaged unless the verdict is `intact`.
void require_intact(const Block& block, Verdict verdict);

// Restores as much of a block's start as does not depend on its base, and returns how much.
std::size_t decode_without_base(const Block& block, entropy::Context& context, Byte* output);

// The one number with which a block would pass its checks, unless it does not even decode. For a
// damaged block it is as good as random. It needs no base, and may use `room` as the output.
std::optional<std::uint64_t> number_of(const Block& block, entropy::Context& context, Byte* room);

}  // namespace voraz::frame
