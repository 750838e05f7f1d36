// Ends each kernel set's translation unit: the shared loops, and the table that names them all.
#pragma once

#include "kernels/generic/differences.hpp"
#include "kernels/generic/fields.hpp"
#include "kernels/generic/flat.hpp"
#include "kernels/generic/floats.hpp"
#include "kernels/generic/lane_decoding.hpp"
#include "kernels/generic/lane_encoding.hpp"
#include "kernels/generic/planes.hpp"
#include "kernels/generic/sparse.hpp"
#include "kernels/generic/statistics.hpp"
#include "kernels/generic/streams.hpp"

namespace voraz::kernels::VORAZ_KERNEL_SET {

constexpr Kernels make_kernels(const char* name) {
  return {
      .name = name,
      .histogram = histogram,
      .sample = sample,
      .sum_count_log = sum_count_log,
      .count_nonzero = count_nonzero,
      .sort_keys = sort_keys,
      .encode_lanes = encode_lanes<TierEncoding>,
      .decode_lanes = decode_lanes<TierDecoding>,
      .encode_short_lanes = encode_lanes<ShortEncoding>,
      .decode_short_lanes = decode_lanes<ShortDecoding>,
      .pack_flat = pack_flat,
      .unpack_flat = unpack_flat,
      .split_sparse = split_sparse,
      .merge_sparse = merge_sparse,
      .pack_codes = pack<Byte>,
      .pair_codes = pair_codes,
      .pack_pairs = pack<std::uint16_t>,
      .decode_streams = decode_streams,
      .split_planes = split_planes,
      .join_planes = join_planes,
      .peel_low_bits = peel_low_bits,
      .restore_low_bits = restore_low_bits,
      .split_floats = split_floats,
      .join_floats = join_floats,
      .subtract_base = subtract_base,
      .add_base = add_base,
      .subtract_lags = subtract_lags,
      .add_lags = add_lags,
      .copy_fields = copy_fields,
      .unpack_bits = unpack_bits,
      .pack_bits = pack_bits,
  };
}

}  // namespace voraz::kernels::VORAZ_KERNEL_SET
