#include "codec/whimsical_encoder.hpp"

#include <algorithm>

#include "entropy/block_writer.hpp"
#include "entropy/code_lengths.hpp"

namespace voraz::test {
namespace {

using entropy::BlockWriter;
using entropy::Bytes;
using entropy::DescriptorWriter;
using entropy::RunKind;

class Whim {
 public:
  Whim(const kernels::Kernels& set, entropy::Scratch& scratch, BlockWriter& writer,
       std::uint64_t seed)
      : set_(set), scratch_(scratch), writer_(writer), random_(seed) {}

  void sequence(Bytes data, unsigned depth) {
    for (bool last = true; !data.empty(); last = false) {
      const std::size_t size = random_.below(4) == 0 ? 1 + random_.below(data.size()) : data.size();
      run(data.last(size), depth, last);
      data = data.first(data.size() - size);
    }
  }

 private:
  void run(Bytes data, unsigned depth, bool last) {
    const entropy::Scratch::Scope scope(scratch_);
    const RunKind kind = choose(data, depth);
    DescriptorWriter descriptor = BlockWriter::describe(kind, data.size(), last);
    if (kind == RunKind::stored) writer_.put_raw(data);
    if (kind == RunKind::constant) descriptor.byte(data[0]);
    if (kind == RunKind::streams) streams(data, descriptor);
    if (kind == RunKind::lanes) lanes(data, depth, descriptor);
    if (kind == RunKind::sparse) sparse(data, depth, descriptor);
    if (kind == RunKind::planes) planes(data, depth, descriptor);
    if (kind == RunKind::peeled) peeled(data, depth);
    writer_.put(descriptor);
  }

  RunKind choose(Bytes data, unsigned depth) {
    const std::size_t roll = random_.below(12);
    if (roll != 0 && std::equal(data.begin() + 1, data.end(), data.begin()))
      return RunKind::constant;
    if (roll == 1 || (data.size() < 100 && roll > 2)) return RunKind::stored;
    if (roll == 3 || depth == entropy::max_depth(1)) return RunKind::streams;
    if (roll == 4 || roll == 5) return RunKind::sparse;
    if (roll == 6 && data.size() % 2 == 0) return RunKind::planes;
    return roll == 7 ? RunKind::peeled : RunKind::lanes;
  }

  // Codes the first `most` values that occur, with roughly the right weights, and two more.
  entropy::PrefixCode code_for(Bytes data, std::size_t most, unsigned limit, Byte& spare) {
    std::uint32_t counts[256] = {};
    for (const Byte byte : data) {
      if (counts[byte] == 0 && most == 0) continue;
      most -= counts[byte] == 0 ? 1 : 0;
      counts[byte] += 1 + byte % 3;
    }
    for (int added = 0; added < 2 && std::count(counts, counts + 256, 0) > 0; ++added) {
      for (spare = random_.byte(); counts[spare] != 0;) ++spare;
      counts[spare] = 1 + static_cast<std::uint32_t>(random_.below(data.size()));
    }
    Byte lengths[256];
    entropy::code_lengths(set_, counts, limit, lengths);
    entropy::PrefixCode code;
    for (unsigned byte = 0; byte < 256; ++byte) {
      if (lengths[byte] != 0) code.add(static_cast<Byte>(byte), lengths[byte]);
    }
    return code;
  }

  void streams(Bytes data, DescriptorWriter& descriptor) {
    Byte spare = 0;
    const entropy::PrefixCode code = code_for(data, 256, kernels::kStreamCodeBits, spare);
    kernels::PackingTable table;
    prepare(code, table);
    writer_.put_streams(table, data, descriptor.table(code, entropy::kStreamLengthBits));
  }

  void lanes(Bytes data, unsigned depth, DescriptorWriter& descriptor) {
    Byte escape = 0;
    const std::size_t most = 1 + random_.below(126);
    const entropy::PrefixCode code = code_for(data, most, kernels::kTierBits, escape);
    kernels::TierEncoding tier;
    prepare(code, escape, static_cast<unsigned>(random_.below(100)), tier);
    Byte* const end = scratch_.take(data.size()) + data.size();
    const Bytes escapes(end - writer_.put_lanes(tier, data, end), end);
    descriptor.table(code, entropy::kTierLengthBits).number(escapes.size());
    if (!escapes.empty()) descriptor.byte(escape);
    sequence(escapes, depth + 1);
  }

  void sparse(Bytes data, unsigned depth, DescriptorWriter& descriptor) {
    const Byte filler = data[random_.below(data.size())];
    const std::size_t mask_size = entropy::bytes_for_bits(data.size());
    Byte* const mask = scratch_.take(mask_size);
    Byte* const end = scratch_.take(data.size()) + data.size();
    const std::size_t others = set_.split_sparse(data.data(), data.size(), 1, filler, mask, end);
    sequence({end - others, others}, depth + 1);
    sequence({mask, mask_size}, depth + 1);
    descriptor.byte(filler).number(others);
  }

  void planes(Bytes data, unsigned depth, DescriptorWriter& descriptor) {
    auto width = static_cast<Byte>(2 << random_.below(3));
    while (data.size() % width != 0) width /= 2;
    const auto arrangement = static_cast<Byte>(random_.below(16));
    const Byte bias = random_.byte();
    const std::size_t count = data.size() / width;
    Byte* planes[8];
    for (std::size_t p = 0; p < width; ++p) planes[p] = scratch_.take(count);
    set_.split_planes({width, arrangement >= 8, static_cast<Byte>(arrangement % 8), bias},
                      data.data(), count, planes);
    for (std::size_t p = width; p-- > 0;) sequence({planes[p], count}, depth + 1);
    descriptor.byte(width).byte(arrangement).byte(bias);
  }

  void peeled(Bytes data, unsigned depth) {
    const std::size_t slice = data.size() / 8;
    Byte* const low = scratch_.take(slice);
    Byte* const rest = scratch_.take(data.size() - slice);
    set_.peel_low_bits(data.data(), slice, low, rest);
    std::copy_n(data.data() + 8 * slice, data.size() % 8, rest + 7 * slice);
    sequence({rest, data.size() - slice}, depth + 1);
    sequence({low, slice}, depth + 1);
  }

  const kernels::Kernels& set_;
  entropy::Scratch& scratch_;
  BlockWriter& writer_;
  Random random_;
};

}  // namespace

Data encode_whimsically(const kernels::Kernels& set, const Data& data, std::uint64_t seed) {
  // Bad choices can grow the data many times over, and the writer picks its lanes by its room.
  constexpr std::size_t kRooms[] = {31 << 10, 64 << 10, 256 << 10};
  Data payload(std::max(kRooms[seed % 3], 8 * data.size()));
  entropy::Context context = {.kernels = &set};
  entropy::Scratch& scratch = context.scratch;
  scratch.reserve(payload.size());
  BlockWriter writer(context, payload);
  Whim(set, scratch, writer, seed).sequence(data, 0);
  payload.resize(writer.finish(data));
  return payload;
}

}  // namespace voraz::test
