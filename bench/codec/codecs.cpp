#include "codec/codecs.hpp"

#include <dlfcn.h>
#include <zstd.h>

#include <cstring>
#include <memory>
#include <string>

#include "codec/huff0.hpp"
#include "voraz/base.hpp"
#include "voraz/block.h"
#include "voraz/compress.hpp"
#include "voraz/voraz.h"

namespace voraz::bench {
namespace {

constexpr const char* kRelease =
    VORAZ_SOURCE_DIR "/build-data/release-1.0/build/src/libvoraz_huffman.so";

using FrameCall = decltype(&voraz_compress);

void check(voraz_status status) {
  if (status != VORAZ_OK) throw std::runtime_error(voraz_status_message(status));
}

Codec frame_codec(FrameCall pack, FrameCall unpack) {
  const auto calling = [](FrameCall call) {
    return [call](Input in, Output out) {
      std::size_t size = 0;
      check(call(in.data(), in.size(), out.data(), out.size(), &size));
      return size;
    };
  };
  return {calling(pack), calling(unpack)};
}

}  // namespace

Codec voraz_codec() { return frame_codec(voraz_compress, voraz_decompress); }

Codec level_codec(int level) {
  return {[level](Input in, Output out) { return compress(in, out, {.level = level}); },
          [](Input in, Output out) { decompress(in, out); }};
}

// Each call opens the base anew, so that reading its header counts too.
Codec base_codec(Input base) {
  return {[base](Input in, Output out) {
            const Base opened(base);
            return compress(in, out, {.base = &opened});
          },
          [base](Input in, Output out) {
            const Base opened(base);
            decompress(in, out, {.base = &opened});
          }};
}

Codec bare_block_codec() {
  voraz_coder* created = nullptr;
  check(voraz_coder_create(VORAZ_BLOCK_MAX_SIZE, &created));
  const std::shared_ptr<voraz_coder> coder(created, voraz_coder_free);
  return {[=](Input in, Output out) {
            std::size_t size = 0;
            check(voraz_block_compress(coder.get(), nullptr, in.data(), in.size(), out.data(),
                                       out.size(), &size));
            return size;
          },
          [=](Input in, Output out) {
            check(voraz_block_decompress(coder.get(), nullptr, in.data(), in.size(), out.data(),
                                         out.size()));
          }};
}

// The two releases export the same names, so the older is loaded into a scope of its own.
Codec release_codec() {
  static void* const library = dlopen(kRelease, RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw std::runtime_error(std::string("cannot load ") + kRelease + ": bench/run builds it");
  const auto find = [](const char* name) {
    void* const function = dlsym(library, name);
    if (function == nullptr) throw std::runtime_error(std::string("release 1.0 lacks ") + name);
    return reinterpret_cast<FrameCall>(function);
  };
  return frame_codec(find("voraz_compress"), find("voraz_decompress"));
}

Codec huff0_codec() { return {huff0_compress, huff0_decompress}; }

Codec zstd_codec(int level) {
  const std::shared_ptr<ZSTD_CCtx> compressor(ZSTD_createCCtx(), ZSTD_freeCCtx);
  const std::shared_ptr<ZSTD_DCtx> decompressor(ZSTD_createDCtx(), ZSTD_freeDCtx);
  return {[=](Input in, Output out) {
            return ZSTD_compressCCtx(compressor.get(), out.data(), out.size(), in.data(), in.size(),
                                     level);
          },
          [=](Input in, Output out) {
            ZSTD_decompressDCtx(decompressor.get(), out.data(), out.size(), in.data(), in.size());
          }};
}

Codec memcpy_codec() {
  const auto copy = [](Input in, Output out) {
    std::memcpy(out.data(), in.data(), in.size());
    return in.size();
  };
  return {copy, copy};
}

}  // namespace voraz::bench
