#include <algorithm>
#include <memory>

#include "api/status.hpp"
#include "entropy/decoder.hpp"
#include "entropy/encoder.hpp"
#include "entropy/shared_code.hpp"
#include "voraz/block.h"

namespace entropy = voraz::entropy;
using voraz::Byte;
using voraz::api::guarded;
using voraz::api::is_buffer;

static_assert(VORAZ_BLOCK_MAX_SIZE == entropy::kMaxBlockSize);
static_assert(VORAZ_TABLE_MAX_SAVED_SIZE >= entropy::kMaxRunDescriptorBytes);

struct voraz_coder {
  std::size_t max_size;
  entropy::Context context;
};

struct voraz_table : entropy::SharedCode {
  using SharedCode::SharedCode;
};

voraz_status voraz_coder_create(size_t max_size, voraz_coder** coder) {
  if (coder == nullptr) return VORAZ_INVALID_ARGUMENT;
  *coder = nullptr;
  if (max_size > VORAZ_BLOCK_MAX_SIZE) return VORAZ_INVALID_ARGUMENT;
  return guarded([&] {
    entropy::Context context;
    context.scratch.reserve(max_size);
    *coder = new voraz_coder{max_size, std::move(context)};
  });
}

void voraz_coder_free(voraz_coder* coder) { delete coder; }

voraz_status voraz_table_create(const uint64_t counts[256], voraz_table** table) {
  if (table == nullptr) return VORAZ_INVALID_ARGUMENT;
  *table = nullptr;
  if (counts == nullptr || std::count(counts, counts + 256, 0) == 256)
    return VORAZ_INVALID_ARGUMENT;
  return guarded([&] {
    const std::span<const std::uint64_t, 256> all(counts, 256);
    *table = new voraz_table(entropy::SharedCode::fit(voraz::kernels::active(), all));
  });
}

voraz_status voraz_table_save(const voraz_table* table, void* dst, size_t capacity,
                              size_t* written) {
  if (written == nullptr) return VORAZ_INVALID_ARGUMENT;
  *written = 0;
  if (table == nullptr || !is_buffer(dst, capacity)) return VORAZ_INVALID_ARGUMENT;
  entropy::DescriptorWriter writer;
  const entropy::Bytes saved = writer.table(table->code, entropy::kStreamLengthBits).bytes();
  if (saved.size() > capacity) return VORAZ_OUTPUT_TOO_SMALL;
  std::copy(saved.begin(), saved.end(), static_cast<Byte*>(dst));
  *written = saved.size();
  return VORAZ_OK;
}

voraz_status voraz_table_load(const void* src, size_t size, voraz_table** table) {
  if (table == nullptr) return VORAZ_INVALID_ARGUMENT;
  *table = nullptr;
  if (!is_buffer(src, size)) return VORAZ_INVALID_ARGUMENT;
  entropy::DescriptorReader reader({static_cast<const Byte*>(src), size});
  entropy::PrefixCode code;
  reader.table(code, entropy::kStreamLengthBits, voraz::kernels::kStreamCodeBits);
  if (!reader.finished()) return VORAZ_DAMAGED;
  return guarded([&] { *table = new voraz_table(code); });
}

void voraz_table_free(voraz_table* table) { delete table; }

voraz_status voraz_block_compress(voraz_coder* coder, const voraz_table* table, const void* src,
                                  size_t size, void* dst, size_t capacity, size_t* written) {
  if (written == nullptr) return VORAZ_INVALID_ARGUMENT;
  *written = 0;
  if (coder == nullptr || size > coder->max_size || !is_buffer(src, size) ||
      !is_buffer(dst, capacity)) {
    return VORAZ_INVALID_ARGUMENT;
  }
  if (capacity < size) return VORAZ_OUTPUT_TOO_SMALL;
  const entropy::Bytes input(static_cast<const Byte*>(src), size);
  Byte* const output = static_cast<Byte*>(dst);
  const entropy::Stretch plain[] = {{size, {}}};
  *written = table != nullptr ? entropy::encode_block(coder->context, input, *table, output)
                              : entropy::encode_block(coder->context, input, plain, output);
  return VORAZ_OK;
}

voraz_status voraz_block_decompress(voraz_coder* coder, const voraz_table* table, const void* src,
                                    size_t size, void* dst, size_t original_size) {
  if (coder == nullptr || original_size > coder->max_size || !is_buffer(src, size) ||
      !is_buffer(dst, original_size)) {
    return VORAZ_INVALID_ARGUMENT;
  }
  entropy::BlockDecoder decoder(coder->context, {static_cast<const Byte*>(src), size},
                                {static_cast<Byte*>(dst), original_size}, table);
  while (!decoder.next().empty()) {
  }
  return decoder.succeeded() ? VORAZ_OK : VORAZ_DAMAGED;
}
