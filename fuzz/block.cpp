// A bare block has no checksum, so every mutation reaches the kernels. All kernel sets, the C API
// and the plain decoder must give one verdict and one result. Without a table, the payload is also
// read as one of version 2, with a base.
//
// Input: the block's size as u16, a saved table's size as u8, that table, then the payload.
#include "voraz/block.h"

#include "codec/plain_decoder.hpp"
#include "codecs.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace voraz;
  using fuzz::Data;
  using fuzz::require;
  if (size < 3 || size - 3 < data[2]) return 0;
  const std::size_t block_size = load<std::uint16_t>(data) % 12000;
  const Data saved(data + 3, data + 3 + data[2]);
  const Data payload(data + 3 + saved.size(), data + size);

  voraz_table* table = nullptr;
  std::optional<entropy::SharedCode> shared;
  if (!saved.empty()) {
    if (voraz_table_load(saved.data(), saved.size(), &table) != VORAZ_OK) return 0;
    entropy::PrefixCode code;
    entropy::DescriptorReader(saved).table(code, entropy::kStreamLengthBits,
                                           kernels::kStreamCodeBits);
    shared.emplace(code);
  }

  const std::optional<Data> expected = plain::decode_bare(payload, block_size, saved);
  for (const kernels::KernelSet& set : test::all_kernel_sets()) {
    require(!set.usable || fuzz::decode(*set.kernels, payload, block_size,
                                        {.shared = shared ? &*shared : nullptr}) == expected);
  }
  if (saved.empty()) {
    static const test::Coding newer = {.version = 2, .base = {test::sample("bf16", 9000)}};
    const std::optional<Data> restored = plain::decode_payload(payload, block_size, 2, newer.base);
    require(!expected || restored == expected);
    for (const kernels::KernelSet& set : test::all_kernel_sets()) {
      require(!set.usable || fuzz::decode(*set.kernels, payload, block_size, newer) == restored);
    }
  }

  voraz_coder* coder = nullptr;
  require(voraz_coder_create(block_size, &coder) == VORAZ_OK);
  Data output(block_size);
  const voraz_status status = voraz_block_decompress(coder, table, payload.data(), payload.size(),
                                                     output.data(), output.size());
  require(expected ? status == VORAZ_OK && output == *expected : status == VORAZ_DAMAGED);
  voraz_coder_free(coder);
  voraz_table_free(table);
  return 0;
}
