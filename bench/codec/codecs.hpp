// The compressors in the race, behind one interface, and the race itself.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <vector>

namespace voraz::bench {

using Input = std::span<const std::byte>;
using Output = std::span<std::byte>;
using Data = std::vector<std::byte>;

struct Codec {
  std::function<std::size_t(Input, Output)> compress;
  std::function<void(Input, Output)> decompress;  // the output has the exact size
};

Codec voraz_codec();  // voraz_compress and voraz_decompress
Codec bare_block_codec();
Codec huff0_codec();
Codec zstd_codec(int level);
Codec memcpy_codec();

struct Result {
  double size;    // bytes
  double encode;  // GB/s of original data
  double decode;
};

// Each input is compressed by a call of its own, and the results cover them all.
std::vector<Result> measure(const std::vector<Codec>& codecs, const std::vector<Input>& inputs);

Data load(const std::filesystem::path& path);

}  // namespace voraz::bench
