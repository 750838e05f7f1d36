// Splits greedily: each piece joins the open block unless a code of its own repays a new header.
// Counting takes as long as coding, so once a block has held for a while it grows by samples.
#include "gzip/writer.hpp"

#include <algorithm>
#include <cassert>
#include <memory>
#include <utility>

#include "entropy/census.hpp"
#include "gzip/bit_writer.hpp"
#include "gzip/block.hpp"

namespace voraz::gzip {
namespace {

using entropy::Bytes;
using entropy::Census;
using entropy::Cost;

constexpr std::size_t kSettledSize = 4 * kPieceSize;
constexpr std::size_t kStrideSize = 4 * kPieceSize;
constexpr std::uint32_t kSampleOneIn = 8;

// Entropy, except that no code is shorter than a bit: a byte that fills over half of the census
// takes one, and every other byte one more than it needs among the rest.
Cost estimate_cost(const kernels::Kernels& kernels, const Census& census) {
  if (census.entropy >= 5 * entropy::kBit * census.total) return census.entropy;
  const std::uint32_t commonest = census.counts[census.commonest()];
  if (commonest <= census.total / 2) return census.entropy;
  const std::uint32_t halves[] = {commonest, census.total - commonest};
  return census.entropy - entropy::entropy_of(kernels, halves, census.total) +
         census.total * entropy::kBit;
}

// A header has some 100 bits of fixed fields and about 4 for each symbol. The margin pays for the
// time that another block takes to plan, and to set up when it is read.
Cost cost_of_new_block(const Census& census) {
  constexpr Cost kFixedBits = 100;
  constexpr Cost kMarginBits = 256;
  return (kFixedBits + kMarginBits + 4 * Cost{census.distinct}) * entropy::kBit;
}

class Splitter {
 public:
  Splitter(const kernels::Kernels& kernels, Bytes input, BitWriter& out, kernels::PairTable& pairs)
      : kernels_(kernels), rest_(input), out_(out), pairs_(pairs) {}

  void run() {
    look_at(kPieceSize, 1);
    open_block();
    while (!rest_.empty()) {
      if (steady_ >= kSettledSize && rest_.size() >= kStrideSize) {
        look_at(kStrideSize, kSampleOneIn);
        if (piece_joins()) continue;
        steady_ = 0;
      }
      look_at(kPieceSize, 1);
      if (piece_joins()) continue;
      write_block();
      open_block();
    }
    write_block();
  }

 private:
  struct Part {
    Census census;
    Cost cost;
  };

  void look_at(std::size_t size, std::uint32_t one_in) {
    piece_bytes_ = rest_.first(std::min(rest_.size(), size));
    one_in_ = one_in;
    piece_->census.sample(kernels_, piece_bytes_, piece_bytes_.size() / one_in);
    piece_->cost = estimate_cost(kernels_, piece_->census);
  }

  bool piece_joins() {
    const Census& piece = piece_->census;
    joined_->census.merge(kernels_, open_->census, piece);
    joined_->cost = estimate_cost(kernels_, joined_->census);
    const Cost noise = piece.exact ? 0 : 2 * entropy::kSamplingBias * piece.distinct;
    const Cost saving = joined_->cost - open_->cost - piece_->cost - noise;
    if (saving * one_in_ > cost_of_new_block(piece)) return false;
    take_piece(joined_);
    return true;
  }

  void open_block() {
    block_ = rest_.first(0);
    weights_ = {};
    steady_ = 0;
    take_piece(piece_);
  }

  // `grown` describes the block with the piece in it.
  void take_piece(Part*& grown) {
    for (std::size_t i = 0; i < weights_.size(); ++i)
      weights_[i] += one_in_ * piece_->census.counts[i];
    std::swap(open_, grown);
    block_ = {block_.data(), block_.size() + piece_bytes_.size()};
    rest_ = rest_.subspan(piece_bytes_.size());
    steady_ += piece_bytes_.size();
  }

  void write_block() {
    // Where even an ideal code saves under 1 part in 256, none is worth building.
    const Cost counted = open_->census.total;
    if (open_->cost >= (counted - counted / 256) * entropy::kByte)
      return write_stored(block_, out_);
    if (!open_->census.exact) {
      // DEFLATE has no escape, so whatever the samples may have missed needs a code.
      Byte highest = 0;
      for (const Byte byte : block_) highest = std::max(highest, byte);
      for (std::size_t byte = 0; byte <= highest; ++byte)
        weights_[byte] = std::max(weights_[byte], 1U);
    }
    write_coded_or_stored(kernels_, block_, weights_, pairs_, out_);
  }

  const kernels::Kernels& kernels_;
  Bytes rest_;
  BitWriter& out_;
  kernels::PairTable& pairs_;

  Bytes block_;
  Counts weights_;          // of the block's bytes, with samples scaled up
  std::size_t steady_ = 0;  // bytes since the last sign of a change
  Bytes piece_bytes_;
  std::uint32_t one_in_ = 1;
  Part parts_[3];
  Part* open_ = &parts_[0];
  Part* piece_ = &parts_[1];
  Part* joined_ = &parts_[2];
};

}  // namespace

std::size_t encode_chunk(std::span<const std::uint8_t> input, std::uint8_t* output,
                         const kernels::Kernels& kernels, kernels::PairTable* pairs) {
  assert(input.size() <= kMaxChunkSize);
  if (input.empty()) return 0;
  BitWriter out(output);
  // Its pages cost nothing unless a block uses them.
  const auto own =
      pairs == nullptr ? std::make_unique_for_overwrite<kernels::PairTable>() : nullptr;
  Splitter(kernels, input, out, own ? *own : *pairs).run();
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
