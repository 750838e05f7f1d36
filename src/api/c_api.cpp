#include "api/status.hpp"
#include "voraz/compress.hpp"
#include "voraz/voraz.h"

namespace {

using voraz::api::guarded;
using voraz::api::is_buffer;

template <class Convert>
voraz_status convert(const void* src, size_t size, void* dst, size_t capacity, size_t* written,
                     Convert&& call) {
  if (written == nullptr) return VORAZ_INVALID_ARGUMENT;
  *written = 0;
  if (!is_buffer(src, size) || !is_buffer(dst, capacity)) return VORAZ_INVALID_ARGUMENT;
  return guarded([&] {
    *written = call(std::span(static_cast<const std::byte*>(src), size),
                    std::span(static_cast<std::byte*>(dst), capacity));
  });
}

}  // namespace

const char* voraz_version() { return VORAZ_VERSION; }

const char* voraz_status_message(voraz_status status) {
  switch (status) {
    case VORAZ_OK:
      return "success";
    case VORAZ_INVALID_ARGUMENT:
      return "an argument is invalid";
    case VORAZ_OUTPUT_TOO_SMALL:
      return "the output buffer is too small";
    case VORAZ_DAMAGED:
      return "the data is damaged";
    case VORAZ_TRUNCATED:
      return "the data is truncated";
    case VORAZ_FOREIGN:
      return "not .vrz or gzip data";
    case VORAZ_UNSUPPORTED:
      return "the data was written by a newer Voraz, or VORAZ_ISA names a set that cannot run";
    case VORAZ_OUT_OF_MEMORY:
      return "out of memory";
    case VORAZ_WRONG_BASE:
      return "the data was compressed against a base, and none or another was given";
    case VORAZ_LIMIT:
      return "the restored data exceeds the limit";
    case VORAZ_NOT_FOUND:
      return "there is no such tensor or range";
    case VORAZ_AMBIGUOUS:
      return "several shards have a tensor of that name";
    case VORAZ_IO:
      return "reading or writing has failed";
  }
  return "unknown status";
}

size_t voraz_compress_bound(size_t size) { return voraz::compress_bound(size); }

voraz_status voraz_compress(const void* src, size_t size, void* dst, size_t capacity,
                            size_t* written) {
  return convert(src, size, dst, capacity, written,
                 [](auto input, auto output) { return voraz::compress(input, output); });
}

voraz_status voraz_decompress(const void* src, size_t size, void* dst, size_t capacity,
                              size_t* written) {
  return convert(src, size, dst, capacity, written,
                 [](auto input, auto output) { return voraz::decompress(input, output); });
}

voraz_status voraz_decompressed_size(const void* src, size_t size, uint64_t* restored_size) {
  if (restored_size == nullptr) return VORAZ_INVALID_ARGUMENT;
  *restored_size = 0;
  if (!is_buffer(src, size)) return VORAZ_INVALID_ARGUMENT;
  return guarded([&] {
    *restored_size = voraz::decompressed_size({static_cast<const std::byte*>(src), size});
  });
}
