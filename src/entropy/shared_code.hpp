// One code prepared once and used for many bare blocks, which then carry no table.
#pragma once

#include <cstdint>
#include <span>

#include "entropy/census.hpp"
#include "entropy/context.hpp"
#include "entropy/prefix_code.hpp"

namespace voraz::entropy {

struct SharedCode {
  struct Tier {
    kernels::TierEncoding encoding;
    kernels::TierDecoding decoding;
  };

  // The code has no length above kStreamCodeBits.
  explicit SharedCode(const PrefixCode& complete);

  // The optimal code for the bytes whose counts are not zero. There must be one at least.
  static PrefixCode fit(const kernels::Kernels& kernels,
                        std::span<const std::uint64_t, 256> counts);

  PrefixCode code;
  kernels::PackingTable packing;
  StreamDecoding stream_decoding;
  Tier tiers[max_depth(1)];
  unsigned tier_count = 0;  // 0 if the code cannot be cut into tiers
};

// As encode_block. Data with a byte that the code lacks gets a table of its own.
std::size_t encode_block(Context& context, Bytes input, const SharedCode& shared, Byte* output);

}  // namespace voraz::entropy
