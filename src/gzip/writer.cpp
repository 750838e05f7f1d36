// Splits greedily: each piece joins the open block unless a code of its own repays a new header.
#include "gzip/writer.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "entropy/cost.hpp"
#include "gzip/bit_writer.hpp"
#include "gzip/block.hpp"

namespace voraz::gzip {
namespace {

using entropy::Cost;

// A run of the input that may become a block.
struct Stretch {
  std::span<const Byte> bytes;
  Counts counts;
  Cost cost = 0;
};

// Entropy, except that no code is shorter than a bit: a byte that fills over half of the stretch
// takes one, and every other byte one more than it needs among the rest.
Cost estimate_cost(const kernels::Kernels& kernels, const Stretch& stretch) {
  const auto size = static_cast<std::uint32_t>(stretch.bytes.size());
  const Cost ideal = entropy::entropy_of(kernels, stretch.counts, size);
  std::uint32_t commonest = 0;
  for (const std::uint32_t count : stretch.counts) commonest = std::max(commonest, count);
  if (commonest <= size / 2) return ideal;
  const std::uint32_t halves[] = {commonest, size - commonest};
  return ideal - entropy::entropy_of(kernels, halves, size) + size * entropy::kBit;
}

// A header has some 100 bits of fixed fields and about 4 for each symbol. The margin pays for the
// time that another block takes to plan, and to set up when it is read.
Cost cost_of_new_block(const Counts& counts) {
  constexpr Cost kFixedBits = 100;
  constexpr Cost kMarginBits = 256;
  std::uint32_t symbols = 0;
  for (const std::uint32_t count : counts) symbols += count != 0 ? 1 : 0;
  return (kFixedBits + kMarginBits + 4 * symbols) * entropy::kBit;
}

void count_piece(const kernels::Kernels& kernels, std::span<const Byte> rest, Stretch& piece) {
  piece.bytes = rest.first(std::min(rest.size(), kPieceSize));
  kernels.histogram(piece.bytes.data(), piece.bytes.size(), piece.counts.data());
  piece.cost = estimate_cost(kernels, piece);
}

void join(const kernels::Kernels& kernels, const Stretch& first, const Stretch& second,
          Stretch& both) {
  both.bytes = {first.bytes.data(), first.bytes.size() + second.bytes.size()};
  for (std::size_t i = 0; i < both.counts.size(); ++i)
    both.counts[i] = first.counts[i] + second.counts[i];
  both.cost = estimate_cost(kernels, both);
}

void write_stretch(const kernels::Kernels& kernels, const Stretch& block, BitWriter& out) {
  // Where even an ideal code saves under 1 part in 256, none is worth building.
  const auto size = static_cast<Cost>(block.bytes.size());
  if (block.cost >= (size - size / 256) * entropy::kByte) {
    write_stored(block.bytes, out);
  } else {
    write_coded_or_stored(kernels, block.bytes, block.counts, out);
  }
}

}  // namespace

std::size_t encode_chunk(std::span<const std::uint8_t> input, std::uint8_t* output,
                         const kernels::Kernels& kernels) {
  assert(input.size() <= kMaxChunkSize);
  if (input.empty()) return 0;
  BitWriter out(output);
  Stretch stretches[3];
  Stretch* open = &stretches[0];
  Stretch* piece = &stretches[1];
  Stretch* joined = &stretches[2];
  count_piece(kernels, input, *open);
  for (std::size_t at = kPieceSize; at < input.size(); at += kPieceSize) {
    count_piece(kernels, input.subspan(at), *piece);
    join(kernels, *open, *piece, *joined);
    if (joined->cost <= open->cost + piece->cost + cost_of_new_block(piece->counts)) {
      std::swap(open, joined);
    } else {
      write_stretch(kernels, *open, out);
      std::swap(open, piece);
    }
  }
  write_stretch(kernels, *open, out);
  if (out.pending_bits() != 0) write_stored({}, out);
  return out.position() - output;
}

std::array<std::uint8_t, kEndingSize> ending(std::uint32_t crc, std::uint64_t size) {
  std::array<std::uint8_t, kEndingSize> bytes = {0x03, 0x00};  // final, fixed codes, end of block
  store(&bytes[2], crc);
  store(&bytes[6], static_cast<std::uint32_t>(size));
  return bytes;
}

}  // namespace voraz::gzip
