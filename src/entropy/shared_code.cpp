#include "entropy/shared_code.hpp"

#include <algorithm>
#include <bit>

#include "entropy/block_writer.hpp"
#include "entropy/coders/plan.hpp"
#include "entropy/encoder.hpp"

namespace voraz::entropy {
namespace {

using kernels::kStreamCodeBits;
using kernels::kTierBits;

constexpr std::uint32_t kCodeSpace = 1U << kStreamCodeBits;

// In a canonical code the long codewords come last, under a prefix of ones. That subtree becomes
// the next tier, and its root the escape, so that no codeword changes its length.
// Returns the length of the prefix: 0 if there is none, and kStreamCodeBits if no code is long.
unsigned escape_length(const PrefixCode& code) {
  std::uint32_t long_space = 0;
  for (const Byte length : code.length_span()) {
    if (length > kTierBits) long_space += kCodeSpace >> length;
  }
  return static_cast<unsigned>(std::countr_zero(kCodeSpace / std::bit_ceil(long_space)));
}

// Splits `code` into a tier and the code below it. Returns the escape.
Byte cut(const PrefixCode& code, unsigned prefix_length, PrefixCode& tier, PrefixCode& below) {
  bool sinks[256] = {};
  std::uint32_t space = 0;
  for (unsigned length = kStreamCodeBits; length > 0; --length) {
    for (std::size_t i = code.size; i-- > 0 && space < (kCodeSpace >> prefix_length);) {
      if (code.lengths[i] != length) continue;
      sinks[i] = true;
      space += kCodeSpace >> length;
    }
  }
  for (std::size_t i = 0; i < code.size; ++i) {
    if (!sinks[i]) tier.add(code.symbols[i], code.lengths[i]);
    if (sinks[i] && below.size == 0) tier.add(code.symbols[i], prefix_length);
    if (sinks[i]) below.add(code.symbols[i], code.lengths[i] - prefix_length);
  }
  return below.symbols[0];
}

bool covers(const kernels::PackingTable& table, Bytes data) {
  unsigned all = 0;
  for (const Byte byte : data) all |= table.length(byte) - 1U;
  return all < 256;
}

bool put_tiers(BlockWriter& writer, Scratch& scratch, const SharedCode& shared, unsigned depth,
               Bytes data) {
  if (depth == shared.tier_count || !writer.lanes_suit(data.size())) return false;
  Byte* const escapes_end = scratch.take(data.size()) + data.size();
  const std::size_t count = writer.put_lanes(shared.tiers[depth].encoding, data, escapes_end);
  const Bytes escapes(escapes_end - count, count);
  if (!escapes.empty() && !put_tiers(writer, scratch, shared, depth + 1, escapes)) return false;
  writer.put(
      BlockWriter::describe(RunKind::shared_lanes, data.size(), true).number(escapes.size()));
  return true;
}

bool put_shared(BlockWriter& writer, Scratch& scratch, const SharedCode& shared, Bytes data) {
  if (shared.tier_count > 0 && writer.lanes_suit(data.size()))
    return put_tiers(writer, scratch, shared, 0, data);
  if (shared.code.size < 256 && !covers(shared.packing, data)) return false;
  DescriptorWriter descriptor = BlockWriter::describe(RunKind::shared_streams, data.size(), true);
  writer.put_streams(shared.packing, data, descriptor);
  writer.put(descriptor);
  return true;
}

}  // namespace

SharedCode::SharedCode(const PrefixCode& complete) : code(complete) {
  prepare(code, packing);
  prepare(code, stream_decoding);
  // Each cut shortens the codes that remain, so twelve bits need at most six tiers.
  static_assert(kStreamCodeBits - kTierBits + 1 <= max_depth(1));
  PrefixCode rest = code;
  for (unsigned depth = 0;; ++depth) {
    const unsigned prefix_length = escape_length(rest);
    if (prefix_length == 0) return;
    Tier& prepared = tiers[depth];
    if (prefix_length == kStreamCodeBits) {
      prepare(rest, std::nullopt, 0, prepared.encoding);
      prepare(rest, 0, prepared.decoding);
      tier_count = depth + 1;
      return;
    }
    PrefixCode tier;
    PrefixCode below;
    const Byte escape = cut(rest, prefix_length, tier, below);
    prepare(tier, escape, 1024U >> prefix_length, prepared.encoding);
    prepare(tier, escape, prepared.decoding);
    rest = below;
  }
}

PrefixCode SharedCode::fit(const kernels::Kernels& kernels,
                           std::span<const std::uint64_t, 256> counts) {
  // Scaled so that the total stays within what the planner can add up.
  constexpr int kCountBits = 14;
  const std::uint64_t highest = *std::max_element(counts.begin(), counts.end());
  const int excess = std::max(0, static_cast<int>(std::bit_width(highest)) - kCountBits);
  std::uint32_t scaled[256];
  for (std::size_t byte = 0; byte < 256; ++byte) {
    scaled[byte] =
        counts[byte] == 0 ? 0 : std::max(static_cast<std::uint32_t>(counts[byte] >> excess), 1U);
  }
  // A code needs two symbols.
  if (std::count(scaled, scaled + 256, 0) == 255) scaled[scaled[0] == 0 ? 0 : 1] = 1;
  PrefixCode fitted;
  plan_streams(kernels, scaled, fitted);
  return fitted;
}

std::size_t encode_block(Context& context, Bytes input, const SharedCode& shared, Byte* output) {
  if (input.empty()) return 0;
  {
    context.scratch.reserve(input.size(), context.version);
    const Scratch::Scope scope(context.scratch);
    BlockWriter writer(context, {output, input.size()});
    if (put_shared(writer, context.scratch, shared, input)) return writer.finish(input);
  }
  const Stretch plain[] = {{.size = input.size()}};
  return encode_block(context, input, plain, output);
}

}  // namespace voraz::entropy
