// One block of a frame: a header, with its checksum, and the coded payload.
#pragma once

#include <cstdint>
#include <span>

#include "entropy/context.hpp"
#include "frame/format.hpp"
#include "layout/survey.hpp"

namespace voraz::frame {

struct Block {
  BlockHeader header;
  Bytes payload;
  std::uint64_t number = 0;  // within its frame
  std::uint64_t offset = 0;  // of the header, in the compressed data
};

// `output` has room for the header and the input. `next_input` is only prefetched.
BlockHeader encode_block(Bytes input, std::uint64_t number, const layout::Known& known,
                         entropy::Context& context, Byte* output, Bytes next_input = {});

// Fills header.size bytes of `output`, or throws ErrorKind::damaged.
void decode_block(const Block& block, entropy::Context& context, Byte* output);

}  // namespace voraz::frame
